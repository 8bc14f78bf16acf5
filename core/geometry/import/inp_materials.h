#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

#include "core/base/elasticity.h"
#include "core/geometry/import/inp_scanner.h"

namespace ldpm {

// What an Abaqus input file says of a material. It matters only to a job that does not give the constants itself.
struct InpMaterial {
  std::optional<ElasticConstants> constants;  // in the file's unit of stress
  std::string fault;                          // why its constants cannot be used
  std::string doubt;                          // what a user should know before relying on them
  unsigned line = 0;
  bool has_density = false;
};

struct InpSection {
  std::string element_set;
  std::string material;
  unsigned line;
};

class InpMaterials {
 public:
  // False if the keyword is not *Material, *Elastic or *Density.
  bool read(InpScanner& scanner);

  // The one material of a part. Refuses sections whose materials differ.
  InpMaterial of(std::span<const InpSection> sections, const InpScanner& scanner) const;

 private:
  InpMaterial named_by(const InpSection& section) const;
  InpMaterial the_only_one() const;

  std::map<std::string, InpMaterial> materials_;
  std::string current_;
};

}  // namespace ldpm
