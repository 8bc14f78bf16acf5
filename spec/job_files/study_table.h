#pragma once

#include <optional>
#include <string>
#include <vector>

namespace ldpm {

struct TableFile {
  std::string name;  // for messages
  std::string bytes;
};

// A CSV file with a row for each point of a study.
struct StudyTable {
  struct Row {
    unsigned line = 0;
    std::string name;
    std::vector<std::string> values;  // for each key, as for --set; empty where the job keeps its own
    std::optional<double> measured;   // in the figure's unit
  };
  std::vector<std::string> keys;
  std::string measured_figure;  // empty if no column is measured
  std::vector<Row> rows;
};

// Throws InputError.
StudyTable read_study_table(const TableFile& file);

}  // namespace ldpm
