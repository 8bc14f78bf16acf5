#include "core/models/common/sieve_spec.h"

#include <fmt/core.h>

#include <cmath>

#include "core/geometry/sieves/sieve_curve.h"
#include "core/geometry/sieves/sieve_sheet.h"
#include "core/models/common/mix_spec.h"
#include "core/models/common/specimen_spec.h"
#include "ldpm/v1/job.pb.h"
#include "ldpm/v1/report.pb.h"

namespace ldpm {
namespace {

SieveReading read_sieves(const v1::Mix& mix, const std::filesystem::path& inputs) {
  if (!mix.sieve_file().empty()) {
    return read_sieve_sheet(
        read_input(inputs, mix.sieve_file(), kMaxSieveFileBytes), mix.sieve_file(),
        {mix.sieve_size_column(), mix.sieve_column(), static_cast<SieveAmounts>(mix.sieve_amounts())});
  }
  if (mix.sieve_sizes().empty()) return {};
  std::vector<Sieve> given;
  for (int i = 0; i < mix.sieve_sizes_size(); ++i) given.push_back({mix.sieve_sizes(i), mix.sieve_passing(i)});
  return {checked_sieves(given, [](std::size_t i, const std::string& why) {
    return InputError::at_key(fmt::format("mix.sieve_passing[{}]", i), "does not make a curve: " + why);
  })};
}

}  // namespace

std::vector<Sieve> sieves_of(const v1::Mix& mix, const std::filesystem::path& inputs) {
  return read_sieves(mix, inputs).sieves;
}

std::vector<std::string> sieve_warnings(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  return !is_imported(resolved) ? read_sieves(resolved.mix(), inputs).warnings : std::vector<std::string>();
}

void report_grading(const v1::JobSpec& resolved, const std::filesystem::path& inputs, v1::Validation& verdict) {
  if (is_imported(resolved)) return;
  const SieveReading reading = read_sieves(resolved.mix(), inputs);
  if (reading.sieves.empty()) return;
  v1::SieveCurve& curve = *verdict.mutable_grading();
  for (const Sieve& sieve : reading.sieves) {
    curve.add_sizes(sieve.size);
    curve.add_passing(std::round(sieve.passing * 1e9) / 1e7);  // So that 14% is not 14.000000000000002.
  }
  curve.mutable_notes()->Assign(reading.notes.begin(), reading.notes.end());
  const Grading grading = grading_of(resolved, inputs);
  curve.set_min_size(grading.min_size);
  curve.set_max_size(grading.max_size);
}

}  // namespace ldpm
