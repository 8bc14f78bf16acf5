#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

// The record of a test, from a testing machine's export or a spreadsheet; see docs/tables.md.
namespace ldpm {

struct MeasuredColumn {
  std::string heading;
  std::vector<double> values;  // as in the file; NaN where a row has no number
  // Brings them to mm, N, MPa or s. It is negative if they fall as the specimen is loaded.
  double factor = 1;
};

struct MeasuredTable {
  std::vector<MeasuredColumn> columns;
  // The column for each of load_N, displacement_mm, stress_MPa, strain, cmod_mm and time_s that the record has.
  std::map<std::string, std::size_t> chosen;
  // For a key whose column is only the first of several that are equally likely: all of them.
  std::map<std::string, std::vector<std::size_t>> rivals;
  std::size_t block = 0;  // from 1
  std::size_t block_count = 0;
  // What was chosen and passed over, and what is in doubt: a sentence each.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  // The values for one of those keys, times their factor. Empty if the record has none.
  std::vector<double> series(const std::string& key) const;
};

// What the user has settled. The rest is found from the headings.
struct MeasuredOptions {
  std::size_t block = 0;                       // from 1
  std::map<std::string, std::string> columns;  // for a key: a heading, or a number from 1
  std::map<std::string, std::string> units;    // for a key: the unit of its column, in place of the heading's
};

// Throws InputError, naming `file`.
MeasuredTable read_measured_table(std::string_view bytes, const std::string& file, const MeasuredOptions& options = {});

}  // namespace ldpm
