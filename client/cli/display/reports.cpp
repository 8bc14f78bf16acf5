#include "client/cli/display/reports.h"

#include <google/protobuf/util/json_util.h>

#include <algorithm>
#include <ctime>
#include <map>

#include "client/cli/display/wording.h"
#include "common/text.h"

namespace ldpm {
namespace {

std::string run_time(const v1::Job& job) {
  if (!job.has_start_time()) return "-";
  const auto seconds = [](const pb::Timestamp& stamp) { return stamp.seconds() + 1e-9 * stamp.nanos(); };
  const double end = job.has_end_time() ? seconds(job.end_time()) : std::time(nullptr);
  return duration_text(std::max(0.0, end - seconds(job.start_time())));
}

std::string percent_done(const v1::Job& job) {
  return fmt::format("{:.0f}%", job.state() == v1::Job::SUCCEEDED ? 100 : std::floor(100 * job.progress().fraction()));
}

void print_grading(const v1::SieveCurve& grading) {
  print_line(stdout, fmt::format("The grading as read, of which {:g} to {:g} mm is simulated:", grading.min_size(),
                                 grading.max_size()));
  for (int i = grading.sizes_size(); i-- > 0;) {
    print_row(fmt::format("{:g} mm", grading.sizes(i)), fmt::format("{:.4g}% passing", grading.passing(i)));
  }
  for (const std::string& note : grading.notes()) print_line(stdout, "  - " + note);
}

// Each reason once, since a whole study often waits for the same one. The table's rows stay alone on standard output.
void print_wait_reasons(const std::vector<v1::Job>& jobs) {
  std::map<std::string, std::vector<std::uint64_t>> waiting;
  for (const v1::Job& job : jobs) {
    if (!job.wait_reason().empty()) waiting[job.wait_reason()].push_back(job.id());
  }
  for (auto& [reason, ids] : waiting) {
    std::ranges::sort(ids);
    const bool is_one = ids.size() == 1;
    print_line(stderr, fmt::format("{} {} {}: {}", is_one ? "job" : "jobs", fmt::join(ids, ", "),
                                   is_one ? "waits" : "wait", reason));
  }
}

}  // namespace

void print_row(std::string_view label, const std::string& value) {
  print_line(stdout, fmt::format("  {:<21} {}", label, value));
}

std::string local_time(const pb::Timestamp& stamp) {
  const std::time_t seconds = stamp.seconds();
  std::tm parts{};
  char text[32] = "";
  if (::localtime_r(&seconds, &parts) != nullptr) std::strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S", &parts);
  return text;
}

std::string to_json(const pb::Message& message, Zeros zeros) {
  pb::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
#if GOOGLE_PROTOBUF_VERSION >= 5026000
  options.always_print_fields_with_no_presence = zeros == Zeros::kPrint;
#else
  options.always_print_primitive_fields = zeros == Zeros::kPrint;
#endif
  std::string json;
  if (!pb::util::MessageToJsonString(message, &json, options).ok()) throw std::runtime_error("cannot write the JSON");
  return json;
}

bool has_ended(const v1::Job& job) {
  return job.state() == v1::Job::SUCCEEDED || job.state() == v1::Job::FAILED || job.state() == v1::Job::CANCELLED;
}

std::string job_title(const v1::Job& job) { return title_text("Job ", job.id(), job.name()); }

std::string state_word(const v1::Job& job) { return lower_case(v1::Job::State_Name(job.state())); }

void print_outcome(const v1::Job& job) {
  print_warnings(job.warnings());
  if (job.state() == v1::Job::FAILED) print_line(stderr, fmt::format("ldpm: job {} failed: {}", job.id(), job.error()));
  if (job.state() == v1::Job::CANCELLED) print_line(stderr, fmt::format("ldpm: job {} was cancelled", job.id()));
}

void print_estimate(const std::string& job_file, const v1::Validation& validation) {
  const v1::Estimate& estimate = validation.estimate();
  print_warnings(validation.warnings());
  print_line(stdout, job_file + " is valid. Estimated needs:");
  print_row("Particles", count_text(estimate.particles()));
  print_row("Nodes", count_text(estimate.nodes()));
  print_row("Facets", count_text(estimate.facets()));
  print_row("Steps", count_text(estimate.steps()));
  print_row("Memory", memory_text(static_cast<double>(estimate.memory_bytes())));
  if (estimate.result_bytes() > 0)
    print_row("Results", memory_text(static_cast<double>(estimate.result_bytes())) + " on disk");
  print_row("Time", duration_text(estimate.cpu_seconds()) + " on one core");
  for (const std::string& text : validation.suggestions()) print_line(stdout, "To save time: " + text);
  if (validation.has_grading()) print_grading(validation.grading());
}

void print_status(const v1::Job& job) {
  print_line(stdout, job_title(job));
  print_row("State", v1::Job::State_Name(job.state()));
  if (job.state() == v1::Job::RUNNING) {
    const v1::Progress& progress = job.progress();
    const std::string left = progress.has_seconds_left() ? ", " + duration_text(progress.seconds_left()) + " left" : "";
    print_row("Progress", percent_done(job) + " " + progress.phase() + left);
  }
  if (!job.wait_reason().empty()) print_row("Waiting", job.wait_reason());
  print_row("Submitted", local_time(job.create_time()));
  if (job.has_start_time()) print_row("Time", run_time(job));
  if (!job.owner().empty()) print_row("Owner", job.owner());
  if (job.study_id() != 0) print_row("Study", fmt::format("s{}", job.study_id()));
  if (job.fit_id() != 0) print_row("Fit", fmt::format("f{}", job.fit_id()));
  if (!job.concrete().empty()) print_row("Concrete", job.concrete());
  if (job.priority() != 0) print_row("Priority", std::to_string(job.priority()));
  if (job.starts() > 1) print_row("Starts", std::to_string(job.starts()));
  if (!job.error().empty()) print_row("Error", job.error());
  for (const std::string& warning : job.warnings()) print_row("Warning", warning);
}

void print_table(const std::vector<v1::Job>& jobs) {
  constexpr std::string_view kRow = "{:>6}  {:<9}  {:>4}  {:<19}  {:>11}  {}";
  print_line(stdout, fmt::format(kRow, "ID", "STATE", "DONE", "SUBMITTED", "TIME", "NAME"));
  for (const v1::Job& job : jobs) {
    print_line(stdout, fmt::format(kRow, job.id(), v1::Job::State_Name(job.state()), percent_done(job),
                                   local_time(job.create_time()), run_time(job), job.name()));
  }
  print_wait_reasons(jobs);
}

void print_json(const pb::Message& message, Zeros zeros) { print_raw(stdout, to_json(message, zeros) + "\n"); }

void print_results(const ResultFolder& folder) {
  const auto& received = folder.received();
  if (received.contains("summary.json")) print_summary(read_file(folder.path_of("summary.json")));
  print_row("Results", received.empty() ? "none" : folder.root().string());
  if (received.contains("curve.svg")) print_row("Plot", folder.path_of("curve.svg"));
  if (received.contains("cracks.svg")) print_row("Cracks", folder.path_of("cracks.svg"));
  if (received.contains("sieve.svg")) print_row("Sieve curve", folder.path_of("sieve.svg"));
  if (received.contains("snapshots.pvd")) print_row("For ParaView", folder.path_of("snapshots.pvd"));
  for (const char* name : {"curve.csv", "curve.svg", "summary.json", "cracks.csv", "cracks.svg"}) {
    if (!received.contains(name) && std::filesystem::exists(folder.path_of(name))) {
      print_line(stderr, "warning: " + folder.path_of(name).string() + " is left from an earlier job");
    }
  }
}

}  // namespace ldpm
