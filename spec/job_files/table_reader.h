#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "ldpm/v1/report.pb.h"
#include "spec/job_files/toml_parser.h"
#include "spec/schema.h"

namespace ldpm {

// Fills a message from parsed TOML by reflection, and remembers where each key stood.
class TableReader {
 public:
  struct Fault {
    TomlPlace place;
    std::string key;
    std::string message;
    bool is_missing = false;

    // Without its place.
    v1::Problem problem() const;
  };

  TableReader(const TomlValue& root, pb::Message& message);

  // Adds a problem that was found later, unless it follows from one that is already known.
  void report(const v1::Problem& problem);

  // Whole lines: the place, the key, the cause and the remedy.
  const std::vector<std::string>& problems() const { return problems_; }
  // The same in parts.
  const std::vector<Fault>& faults() const { return faults_; }

  // Where a key stands or, if it was left out, the nearest table around it.
  const TomlPlace& place_of(std::string key) const;
  const std::map<std::string, TomlPlace>& places() const { return places_; }

 private:
  void read_table(const TomlValue& table, const std::string& key, pb::Message& message);
  void read_field(const TomlValue& value, const std::string& key, const pb::FieldDescriptor& field,
                  pb::Message& message);
  void read_entry(const TomlValue& value, const std::string& key, const pb::FieldDescriptor& field,
                  pb::Message& message);
  void refuse_unknown(const TomlValue& value, const std::string& table, const pb::Descriptor& type);
  void refuse(const TomlPlace& place, const std::string& key, const std::string& message, bool is_missing = false);

  const pb::Descriptor* root_type_;
  std::map<std::string, TomlPlace> places_;
  std::set<std::string> faulty_keys_;
  std::vector<std::string> problems_;
  std::vector<Fault> faults_;
};

}  // namespace ldpm
