#include "spec/job_files/presets.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"
#include "common/invariant.h"
#include "common/text.h"
#include "preset_text.h"
#include "spec/job_files/table_reader.h"

namespace ldpm {

static std::vector<v1::JobSpec> read_presets() {
  std::vector<v1::JobSpec> all;
  const TomlValue file = parse_toml(kPresetText, "presets");
  for (const TomlValue& table : file.items) {
    v1::JobSpec own;
    const TableReader reader(table, own);
    const auto base = std::ranges::find(all, own.preset(), &v1::JobSpec::preset);
    LDPM_ASSERT(reader.faults().empty() && own.preset().empty() == (base == all.end()));
    v1::JobSpec preset = base == all.end() ? v1::JobSpec() : *base;
    preset.MergeFrom(own);
    preset.set_preset(table.key);
    all.push_back(std::move(preset));
  }
  std::ranges::stable_sort(all, {}, [](const v1::JobSpec& preset) { return preset.material().law(); });
  return all;
}

const std::vector<v1::JobSpec>& presets() {
  static const std::vector<v1::JobSpec> kPresets = read_presets();
  return kPresets;
}

const v1::JobSpec* find_preset(const std::string& name) {
  const auto found = std::ranges::find(presets(), lower_case(trimmed(name)), &v1::JobSpec::preset);
  return found != presets().end() ? &*found : nullptr;
}

const v1::JobSpec& preset_named(const std::string& name) {
  if (const v1::JobSpec* preset = find_preset(name)) return *preset;
  std::vector<std::string> names;
  for (const v1::JobSpec& preset : presets()) names.push_back(preset.preset());
  const std::optional<std::string> nearest = nearest_word(name, names);
  throw InputError::at_key(
      "preset", fmt::format("\"{}\" is not known; {}the presets are {}", name,
                            nearest ? "did you mean " + *nearest + "? In full, " : "", fmt::join(names, ", ")));
}

}  // namespace ldpm
