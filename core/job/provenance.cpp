#include "core/job/provenance.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace ldpm {

std::string material_origin(const v1::JobSpec& resolved) {
  const v1::Provenance& provenance = resolved.provenance();
  std::vector<std::string> parts;
  if (!provenance.concrete().empty()) parts.push_back("the saved concrete " + provenance.concrete());
  if (provenance.has_matches()) {
    parts.push_back(
        fmt::format("from {}{}{}", provenance.fit().empty() ? "a fit" : "the fit \"" + provenance.fit() + "\"",
                    provenance.tests().empty() ? "" : " to these tests: ", fmt::join(provenance.tests(), "; ")));
  } else if (resolved.has_datasheet()) {
    parts.push_back(resolved.preset().empty() ? "from a datasheet" : "the strength class " + resolved.preset());
  } else if (!resolved.preset().empty()) {
    parts.push_back("the preset " + resolved.preset());
  }
  return parts.empty() ? "given by its parameters, with no record of a fit" : fmt::to_string(fmt::join(parts, ", "));
}

std::vector<std::string> untested_features(const v1::JobSpec& resolved) {
  std::vector<std::string> features;
  const auto add_if = [&](bool condition, const char* feature) {
    if (condition) features.emplace_back(feature);
  };
  add_if(!resolved.regions().empty() || !resolved.interfaces().empty(), "several materials");
  add_if(resolved.has_random_field(), "a random field");
  add_if(!resolved.sheets().empty(), "bonded sheets");
  add_if(std::ranges::any_of(resolved.bars(), [](const v1::Bar& bar) { return bar.prestress() != 0; }), "prestress");
  add_if(!resolved.test().strains().empty(), "imposed strains");
  add_if(!resolved.test().stages().empty(), "stages of its own");
  add_if(resolved.solver().mode() == v1::Solver::MODE_DYNAMIC, "dynamic loading");
  add_if(resolved.has_ageing(), "ageing");
  add_if(resolved.has_rate(), "a rate effect");
  return features;
}

}  // namespace ldpm
