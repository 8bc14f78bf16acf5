#include "server/service/feeds/curve_reader.h"
#include "tests/fuzz/fuzz_target.h"

// A curve that grows in two pieces is read with no gap or repeat.
void ldpm::fuzz(std::string_view bytes) {
  CurveReader reader(scratch_file("curve.csv", ""), 0);
  std::uint64_t rows = 0;
  for (const std::size_t length : {bytes.size() / 2, bytes.size()}) {
    scratch_file("curve.csv", bytes.substr(0, length));
    for (CurveReader::Batch batch = reader.read(); !batch.empty(); batch = reader.read()) {
      require(batch.rows.empty() || batch.first_row == rows);
      rows += batch.rows.size();
    }
  }
}
