#include "core/job/sieve_spec.h"

#include <fmt/core.h>

#include "core/geometry/sieve_curve.h"
#include "core/job/keys.h"
#include "core/job/specimen_spec.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

void check_sieve_keys(const v1::Mix& mix) {
  const Keys keys(mix, "mix");
  for (const char* key : {"sieve_size_column", "sieve_column", "sieve_amounts"}) {
    if (keys.has(key) && !keys.has("sieve_file")) keys.refuse(key, "needs mix.sieve_file; name the file or remove it");
  }
}

std::vector<Sieve> sieves_of(const v1::Mix& mix, const std::filesystem::path& inputs) {
  if (!mix.sieve_file().empty()) {
    return parse_sieve_csv(read_input(inputs, mix.sieve_file(), kMaxSieveFileBytes), mix.sieve_file());
  }
  if (mix.sieve_sizes().empty()) return {};
  std::vector<Sieve> given;
  for (int i = 0; i < mix.sieve_sizes_size(); ++i) given.push_back({mix.sieve_sizes(i), mix.sieve_passing(i)});
  return checked_sieves(given, [](std::size_t i, const std::string& why) {
    return InputError::at_key(fmt::format("mix.sieve_passing[{}]", i), "does not make a curve: " + why);
  });
}

}  // namespace ldpm
