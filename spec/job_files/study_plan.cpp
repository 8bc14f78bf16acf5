#include "spec/job_files/study_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "common/input_error.h"
#include "common/text.h"
#include "spec/job_files/overrides.h"
#include "spec/job_files/selector.h"

namespace ldpm {
namespace {

constexpr std::size_t kMaxSweeps = 8;
constexpr std::size_t kMaxSweepBytes = 64 << 10;
constexpr std::size_t kMaxPlanBytes = 3 << 20;  // It travels in one message.

[[noreturn]] void refuse_size(const std::string& place) {
  throw InputError::at_key(place, fmt::format("would make more than {} jobs; split the study", kMaxStudyJobs));
}

std::vector<std::string> split_values(std::string_view text, const std::string& place) {
  std::vector<std::string> values(1);
  int depth = 0;
  char quote = 0;
  bool is_escaped = false;
  for (const char letter : text) {
    if (letter == ',' && depth == 0 && quote == 0) {
      values.emplace_back();
      continue;
    }
    if (quote != 0) {
      if (letter == quote && !is_escaped) quote = 0;
      is_escaped = quote == '"' && letter == '\\' && !is_escaped;
    } else if (letter == '"' || (letter == '\'' && (depth > 0 || trimmed(values.back()).empty()))) {
      quote = letter;
    } else if (letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ']' || letter == '}') {
      --depth;
    }
    values.back() += letter;
  }
  if (depth != 0 || quote != 0) {
    throw InputError::at_key(place, fmt::format("has an unmatched bracket or quote in {:.80}", values.back()));
  }
  for (std::string& value : values) value = std::string(trimmed(value));
  return values;
}

std::vector<Sweep> parse_grid(const StudyOptions& options) {
  if (options.sweeps.size() > kMaxSweeps) {
    throw InputError::at_key("--sweep", fmt::format("may be given at most {} times", kMaxSweeps));
  }
  std::vector<Sweep> grid;
  std::set<std::string> keys;
  for (const std::string& text : options.sweeps) {
    const std::string& key = grid.emplace_back(parse_sweep(text)).key;
    if (!keys.insert(normal_key(key)).second) {
      throw InputError::at_key("--sweep", fmt::format("names {:.80} twice; give all its values at once", key));
    }
  }
  if (options.seeds && keys.contains("seed")) throw InputError::at_key("--sweep", "names seed, which --seeds sets");
  return grid;
}

v1::StudyPlan::Point make_point(TomlValue job, const std::vector<Sweep>& grid, std::size_t index, std::size_t count,
                                const UploadNamer& name_upload) {
  v1::StudyPlan::Point point;
  for (const Sweep& sweep : grid) {
    count /= sweep.values.size();
    const std::string& value = sweep.values[index / count % sweep.values.size()];
    apply_override(sweep.key + "=" + value, job, "--sweep");
    v1::Setting& setting = *point.add_settings();
    setting.set_key(sweep.key);
    setting.set_value(value);
  }
  read_job(job, name_upload, *point.mutable_spec());
  return point;
}

void add_point(v1::StudyPlan::Point point, const std::string& flag, std::size_t& bytes, v1::StudyPlan& plan) {
  bytes += point.ByteSizeLong();
  if (bytes > kMaxPlanBytes) throw InputError::at_key(flag, "makes over 3 MiB of jobs; split the study");
  *plan.add_points() = std::move(point);
}

// Without --seeds, each run has a seed of its own, so that the scatter of the packing counts too.
void plan_draws(const TomlValue& job, const std::vector<Sweep>& sweeps, const StudyOptions& options,
                const UploadNamer& name_upload, v1::StudyPlan& plan) {
  constexpr std::size_t kUsualRuns = 20;
  const std::size_t count = options.runs > 0 ? options.runs : kUsualRuns;
  if (count * std::max(1, plan.seeds_size()) > kMaxStudyJobs) refuse_size("--runs");
  if (count < sweeps.size() + 2)
    throw InputError::at_key("--runs", fmt::format("must be at least {} for these sweeps", sweeps.size() + 2));
  std::vector<std::vector<double>> scores;
  while (scores.size() < sweeps.size()) scores.push_back(next_scores(scores, count));
  for (std::size_t run = 0, bytes = 0; run < count; ++run) {
    std::vector<Sweep> drawn;
    for (std::size_t i = 0; i < sweeps.size(); ++i) {
      const std::optional<Distribution>& distribution = sweeps[i].distribution;
      if (!distribution) {
        throw InputError::at_key("--sweep " + sweeps[i].key.substr(0, 80),
                                 "lists values, but these runs are drawn; give a distribution, such as normal(38, 4)");
      }
      drawn.push_back({sweeps[i].key, {distribution->value_at(scores[i][run])}});
    }
    v1::StudyPlan::Point point = make_point(job, drawn, 0, 1, name_upload);
    for (const std::vector<double>& column : scores) point.add_scores(column[run]);
    v1::JobSpec& spec = *point.mutable_spec();
    if (plan.seeds().empty()) spec.set_seed((spec.has_seed() ? spec.seed() : 1) + run);
    add_point(std::move(point), "--runs", bytes, plan);
  }
}

void plan_grid(const TomlValue& job, const StudyOptions& options, const UploadNamer& name_upload, v1::StudyPlan& plan) {
  const std::vector<Sweep> grid = parse_grid(options);
  if (options.is_prediction ||
      std::ranges::any_of(grid, [](const Sweep& sweep) { return sweep.distribution.has_value(); }))
    return plan_draws(job, grid, options, name_upload, plan);
  if (options.runs > 0)
    throw InputError::at_key("--runs", "needs a prediction, or a sweep that is a distribution, such as normal(38, 4)");
  std::size_t count = 1;
  for (const Sweep& sweep : grid) {
    count *= sweep.values.size();
    if (count * std::max(1, plan.seeds_size()) > kMaxStudyJobs) refuse_size("--sweep");
  }
  for (std::size_t index = 0, bytes = 0; index < count; ++index)
    add_point(make_point(job, grid, index, count, name_upload), "--sweep", bytes, plan);
}

void plan_rows(const TomlValue& job, const TableFile& file, const UploadNamer& name_upload, v1::StudyPlan& plan) {
  const StudyTable table = read_study_table(file);
  if (table.rows.size() * std::max(1, plan.seeds_size()) > kMaxStudyJobs) refuse_size("--table");
  if (!plan.seeds().empty() && std::ranges::count(table.keys, "seed", normal_key) > 0)
    throw InputError::at_key("--table", "has a column seed, which --seeds sets");
  plan.set_measured_figure(table.measured_figure);
  std::size_t bytes = 0;
  for (const StudyTable::Row& row : table.rows) {
    v1::StudyPlan::Point point;
    point.set_name(row.name.empty() ? fmt::format("line {}", row.line) : row.name);
    if (row.measured) point.set_measured(*row.measured);
    TomlValue changed = job;
    for (std::size_t i = 0; i < table.keys.size(); ++i) {
      v1::Setting& setting = *point.add_settings();
      setting.set_key(table.keys[i]);
      setting.set_value(row.values[i]);
      if (!row.values[i].empty())
        apply_override_from(fmt::format("{}:{}", file.name, row.line), table.keys[i] + "=" + row.values[i], changed);
    }
    read_job(changed, name_upload, *point.mutable_spec());
    if (!row.name.empty()) point.mutable_spec()->set_name(row.name);
    add_point(std::move(point), "--table", bytes, plan);
  }
  // The first job may have its row's name.
  const auto name = std::ranges::find(job.items, "name", [](const TomlValue& item) { return normal_key(item.key); });
  if (plan.name().empty())
    plan.set_name(name != job.items.end() && !name->text.empty() ? name->text : "Rows of a table");
}

}  // namespace

std::vector<std::uint32_t> parse_seeds(std::string_view text) {
  constexpr std::uint64_t kMaxSeed = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> seeds;
  for (const auto [first, last] : parse_ranges(text, "--seeds")) {
    if (last > kMaxSeed) throw InputError::at_key("--seeds", fmt::format("has {}; the most is {}", last, kMaxSeed));
    if (seeds.size() + (last - first) >= kMaxStudyJobs) refuse_size("--seeds");
    for (std::uint64_t seed = first; seed <= last; ++seed) {
      if (std::ranges::count(seeds, seed) > 0) {
        throw InputError::at_key("--seeds", fmt::format("has {} twice, which would bias the statistics", seed));
      }
      seeds.push_back(static_cast<std::uint32_t>(seed));
    }
  }
  return seeds;
}

Sweep parse_sweep(std::string_view text) {
  if (text.size() > kMaxSweepBytes) throw InputError::at_key("--sweep", "is longer than the limit of 64 KiB");
  const std::string decoded = decode_text(text, "--sweep");
  const std::size_t equals = decoded.find('=');
  const std::string key(trimmed(std::string_view(decoded).substr(0, equals)));
  const std::string place = fmt::format("--sweep {:.80}", key);
  if (equals == std::string::npos || key.empty()) {
    throw InputError::at_key(place, "must be KEY=A,B,C, as in --sweep test.pressure=10,40,80");
  }
  if (auto distribution = Distribution::parse(std::string_view(decoded).substr(equals + 1), place))
    return {key, {}, std::move(distribution)};
  Sweep sweep{key, split_values(std::string_view(decoded).substr(equals + 1), place)};
  std::set<std::string_view> seen;
  for (const std::string& value : sweep.values) {
    if (value.empty()) throw InputError::at_key(place, "has an empty value; put one comma between two values");
    if (!seen.insert(value).second) throw InputError::at_key(place, fmt::format("has {:.80} twice", value));
  }
  return sweep;
}

v1::StudyPlan plan_study(const TomlValue& job, const StudyOptions& options, const UploadNamer& name_upload) {
  v1::StudyPlan plan;
  plan.set_name(std::string(trimmed(decode_text(options.name, "--name"))));
  if (!plan.name().empty() && !can_name_study(plan.name())) {
    throw InputError::at_key("--name", fmt::format("{:.80} would be read as an id; add a word to it", plan.name()));
  }
  if (options.seeds) {
    for (const std::uint32_t seed : parse_seeds(*options.seeds)) plan.add_seeds(seed);
  }
  plan.set_is_prediction(options.is_prediction);
  if (options.is_prediction && options.seeds)
    throw InputError::at_key("--seeds", "cannot be given for a prediction, whose runs each take a seed; give --runs");
  if (options.table && (options.is_prediction || options.runs > 0))
    throw InputError::at_key("--table", "cannot be given for runs that are drawn; predict each of its rows by itself");
  if (options.table && !options.sweeps.empty())
    throw InputError::at_key("--sweep", "cannot stand beside a table; add a column and rows to the table");
  options.table ? plan_rows(job, *options.table, name_upload, plan) : plan_grid(job, options, name_upload, plan);
  return plan;
}

TableReader read_first_point(const v1::StudyPlan& plan, TomlValue job, const UploadNamer& name_upload,
                             v1::JobSpec& spec) {
  for (const v1::Setting& setting : plan.points(0).settings()) {
    // The place leaves the value out, since a problem that is found later may be another value's.
    const char* flag = plan.points(0).name().empty() ? "--sweep" : "--table";
    if (!setting.value().empty()) apply_override(setting.key() + "=" + setting.value(), job, flag, setting.key());
  }
  return read_job(job, name_upload, spec);
}

v1::StudyPlan plan_study(std::string_view toml, const std::string& file, const StudyOptions& options) {
  if (toml.size() > kMaxTomlBytes) throw InputError::in_file(file, 0, "the job is larger than the limit of 1 MiB");
  return plan_study(parse_toml(decode_text(toml, file), file), options);
}

}  // namespace ldpm
