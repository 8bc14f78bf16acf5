#include "server/service/library/concretes.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"
#include "common/text.h"
#include "server/base/clock.h"
#include "server/base/log.h"
#include "server/service/fits/fits.h"
#include "spec/concrete_keys.h"
#include "spec/job_files/material_file.h"
#include "spec/job_files/presets.h"
#include "spec/overlay.h"
#include "spec/problems.h"

namespace ldpm {
namespace {

// "alice/our mix@2".
struct ConcreteName {
  std::string owner;
  std::string name;
  std::optional<std::string> version;

  explicit ConcreteName(const std::string& preset) : name(lower_case(trimmed(preset))) {
    if (const std::size_t slash = name.find('/'); slash != std::string::npos) {
      owner = name.substr(0, slash);
      name.erase(0, slash + 1);
    }
    if (const std::size_t at = name.find('@'); at != std::string::npos) {
      version = name.substr(at + 1);
      name.erase(at);
    }
  }
};

void check_concrete_name(const std::string& name) {
  constexpr std::size_t kMostBytes = 64;
  const auto allowed = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view(" ._-+").find(letter) != std::string_view::npos;
  };
  if (find_preset(name) != nullptr) throw ServiceError(kInvalid, name + " is a built-in preset; choose another name");
  if (name.empty() || name.size() > kMostBytes || !std::ranges::all_of(name, allowed) || name[0] == '-') {
    throw ServiceError(kInvalid,
                       fmt::format("a concrete's name must be 1 to {} ASCII letters, digits, spaces or . _ - +, "
                                   "and must not start with -",
                                   kMostBytes));
  }
}

template <class Work>
auto refusing_input(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    v1::Validation verdict;
    *verdict.add_problems() = to_problem(error);
    throw refusal(verdict, "");
  }
}

}  // namespace

// A mix may be left to the jobs.
void Concretes::require_usable(const v1::JobSpec& keys) const {
  constexpr double kSide = 1000;  // mm; no aggregate is too coarse for it, and the check meshes nothing so large
  v1::JobSpec job = keys;
  job.mutable_specimen()->set_shape(v1::Specimen::SHAPE_BOX);
  for (int axis = 0; axis < 3; ++axis) job.mutable_specimen()->add_size(kSide);
  job.mutable_output()->set_mesh_only(true);
  const StagedJob staging(backend_.data, 0, [&] { session_.confirm(); });
  const v1::Validation verdict = backend_.validator.check(job, staging);
  const auto is_own_fault = [](const v1::Problem& problem) {
    return !problem.field().starts_with("specimen") && !problem.field().starts_with("mix") &&
           !problem.field().starts_with("voronoi");
  };
  if (std::ranges::any_of(verdict.problems(), is_own_fault)) throw refusal(verdict, "");
}

v1::Concrete Concretes::save(const v1::SaveConcreteRequest& request) const {
  constexpr std::size_t kMostBytes = 3 << 20;  // It travels in one message.
  v1::Concrete concrete;
  concrete.set_name(std::string(trimmed(request.name())));
  check_concrete_name(concrete.name());
  backend_.data.room().require_room();
  if (request.has_fit_id()) {
    const v1::Fit& fit = *concrete.mutable_fit() = Fits(session_).get(request.fit_id());
    if (fit.state() != v1::Fit::SUCCEEDED)
      throw ServiceError(kWrongState, fmt::format("fit {} has not succeeded, so it has no material", fit.id()));
    *concrete.mutable_keys() = fit.material();
    *concrete.mutable_files() = Fits(session_).files(fit.id()).files();
  } else {
    const std::string file =
        request.file().name().empty() ? "material.toml" : fmt::format("{:.255}", request.file().name());
    *concrete.mutable_keys() = refusing_input([&] { return read_material_file(request.file().content(), file); });
    require_usable(concrete.keys());
    for (const char* name : {"fit.json", "fit.svg"}) {
      if (request.files().contains(name)) (*concrete.mutable_files())[name] = request.files().at(name);
    }
    (*concrete.mutable_files())["material.toml"] = decode_text(request.file().content(), file);
  }
  if (concrete.ByteSizeLong() > kMostBytes) throw ServiceError(kOverLimit, "a concrete may hold 3 MiB, with its fit");
  concrete.set_owner(caller().name);
  *concrete.mutable_create_time() = current_time();
  concrete = backend_.store.add_concrete(caller(), concrete);
  log_info("concrete saved", {{"name", concrete.name()}, {"version", concrete.version()}, {"user", caller().name}});
  return concrete;
}

std::optional<v1::Concrete> Concretes::named(const std::string& preset, Store::Detail detail) const {
  const ConcreteName wanted(preset);
  if (wanted.name.empty() || find_preset(preset) != nullptr) return std::nullopt;
  std::vector<v1::Concrete> found = backend_.store.list_concretes(caller(), wanted.name);
  const std::string owner = wanted.owner.empty() ? lower_case(caller().name) : wanted.owner;
  const auto is_others = [&](const v1::Concrete& concrete) { return lower_case(concrete.owner()) != owner; };
  if (!wanted.owner.empty() || !std::ranges::all_of(found, is_others)) std::erase_if(found, is_others);
  if (found.empty()) return std::nullopt;
  if (found.size() > 1) {
    throw InputError::at_key(
        "preset", fmt::format("\"{}\" is saved by several users; write {}/{} or {}/{}", wanted.name, found[0].owner(),
                              wanted.name, found[1].owner(), wanted.name));
  }
  const unsigned newest = found[0].version();
  const double version = wanted.version ? parse_number(*wanted.version).value_or(0) : newest;
  if (version < 1 || version > newest || version != std::round(version)) {
    throw InputError::at_key(
        "preset", fmt::format("\"{:.200}\" names no version of that concrete; it has 1 to {}", preset, newest));
  }
  return backend_.store.find_concrete(found[0].id(), static_cast<unsigned>(version), detail);
}

v1::Concrete Concretes::find(const v1::ConcreteRequest& request, Store::Detail detail) const {
  std::optional<v1::Concrete> concrete = request.id() != 0
                                             ? backend_.store.find_concrete(request.id(), request.version(), detail)
                                             : refusing_input([&] { return named(request.name(), detail); });
  if (concrete && (reaches(concrete->owner()) || is_shared(v1::Item::CONCRETE, concrete->id())))
    return std::move(*concrete);
  throw ServiceError(kNotFound, fmt::format("there is no concrete {:.200}",
                                            request.id() != 0 ? std::to_string(request.id()) : request.name()));
}

v1::ConcreteList Concretes::list(const v1::ListAllRequest& /*request*/) const {
  v1::ConcreteList answer;
  for (v1::Concrete& concrete : backend_.store.list_concretes(caller(), ""))
    *answer.add_concretes() = std::move(concrete);
  return answer;
}

v1::Concrete Concretes::remove(const v1::ConcreteRequest& request) const {
  if (request.version() != 0 || ConcreteName(request.name()).version)
    throw ServiceError(kInvalid, "a concrete is deleted with all its versions; give its name alone");
  v1::Concrete concrete = find(request, Store::Detail::kHead);
  require_owner(concrete.owner(), "the concrete " + concrete.name());
  backend_.data.room().with_reserve([&] { backend_.store.delete_concrete(concrete.id()); });
  log_info("concrete deleted", {{"name", concrete.name()}, {"user", caller().name}});
  return concrete;
}

v1::JobSpec Concretes::with_saved_keys(const v1::JobSpec& job) const {
  const std::optional<v1::Concrete> saved = named(job.preset(), Store::Detail::kHead);
  if (!saved) return job;
  if (!job.material_file().empty() || job.datasheet().ByteSizeLong() > 0) {
    throw InputError::at_key("preset",
                             fmt::format("is a saved concrete, which takes the place of {}; give only one of them",
                                         job.material_file().empty() ? "[datasheet]" : "material_file"));
  }
  v1::JobSpec bare = job;
  bare.clear_preset();
  v1::JobSpec filled = with_concrete(bare, saved->keys());
  v1::Provenance& provenance = *filled.mutable_provenance();
  provenance.set_concrete(fmt::format("{}/{}@{}", saved->owner(), saved->name(), saved->version()));
  if (const v1::Mix& mix = saved->keys().mix(); mix.has_min_size() && !filled.has_datasheet())
    provenance.set_min_size(mix.min_size());
  return filled;
}

v1::JobSpec Concretes::fill(const v1::JobSpec& job) const {
  return refusing_input([&] { return with_saved_keys(job); });
}

std::optional<v1::JobSpec> Concretes::try_to_fill(const v1::JobSpec& job,
                                                  google::protobuf::RepeatedPtrField<v1::Problem>& problems) const {
  try {
    return with_saved_keys(job);
  } catch (const InputError& error) {
    *problems.Add() = to_problem(error);
    return std::nullopt;
  }
}

v1::FitSpec Concretes::fill(v1::FitSpec fit) const {
  v1::JobSpec start;
  start.set_preset(fit.preset());
  start = fill(start);
  const bool is_saved = start.has_provenance();
  for (v1::FitTest& test : *fit.mutable_tests()) {
    v1::JobSpec& job = *test.mutable_job();
    if (is_saved) {
      job.set_preset(fit.preset());
      job.clear_material();
      job.clear_material_file();
      job.clear_datasheet();
    }
    job = fill(job);
    job.clear_provenance();
  }
  if (!is_saved) return fit;
  v1::JobSpec own;
  *own.mutable_mix() = fit.mix();
  *own.mutable_material() = fit.material();
  overlay_concrete(start, own);
  fit.set_preset(start.preset());
  if (start.mix().ByteSizeLong() > 0) *fit.mutable_mix() = start.mix();
  *fit.mutable_material() = start.material();
  return fit;
}

}  // namespace ldpm
