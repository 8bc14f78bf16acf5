#include "server/service/feeds/curve_reader.h"

#include <algorithm>
#include <fstream>
#include <limits>
#include <string_view>

#include "common/text.h"

namespace ldpm {
namespace {

std::vector<double> parse_row(std::string_view line) {
  std::vector<double> values;
  for (const std::string_view cell : split(line, ',')) {
    values.push_back(parse_number(cell).value_or(std::numeric_limits<double>::quiet_NaN()));
  }
  return values;
}

}  // namespace

// The file is opened each time: it may have been replaced, and an idle watcher then holds no descriptor.
std::string CurveReader::whole_lines() const {
  std::ifstream file(file_, std::ios::binary);
  std::string text(kBatchBytes, '\0');
  file.seekg(static_cast<std::streamoff>(offset_));
  file.read(text.data(), kBatchBytes);
  text.resize(file.gcount());
  text.resize(text.rfind('\n') + 1);
  return text;
}

CurveReader::Batch CurveReader::read() {
  Batch batch{.first_row = std::max(first_row_, rows_passed_)};
  while (batch.empty()) {
    const std::string text = whole_lines();
    if (text.empty()) break;
    for (const std::string_view line : split(std::string_view(text).substr(0, text.size() - 1), '\n')) {
      if (offset_ == 0) {
        for (const std::string_view name : split(line, ',')) batch.columns.emplace_back(name);
      } else if (rows_passed_++ >= first_row_) {
        batch.rows.push_back(parse_row(line));
      }
      offset_ += line.size() + 1;
    }
  }
  return batch;
}

}  // namespace ldpm
