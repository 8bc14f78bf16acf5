#include "server/worker/errand_table.h"

#include <google/protobuf/util/json_util.h>
#include <sys/prctl.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <new>
#include <stdexcept>
#include <system_error>

#include "common/errands.h"
#include "core/job/draw.h"
#include "core/job/validate.h"
#include "report/pages/document.h"
#include "server/worker/answers.h"
#include "server/worker/order.h"
#include "spec/problems.h"
#include "spec/schema.h"

namespace ldpm {
namespace {

std::string check(const JobFolder& folder) {
  return validate(read_order(folder).spec(), folder.inputs(), folder.mesh()).SerializeAsString();
}

std::string draw(const JobFolder& folder) {
  return draw_job(read_order(folder).spec(), folder.inputs()).SerializeAsString();
}

std::string plan(const JobFolder& folder) {
  return plan_with_first_step(read_question<v1::FitSpec>(folder), folder.inputs()).SerializeAsString();
}

std::string step(const JobFolder& folder) {
  return next_step(read_question<v1::FitHistory>(folder)).SerializeAsString();
}

std::string runs(const JobFolder& folder) {
  return draw_runs(read_question<v1::StudyPlan>(folder), folder.inputs()).SerializeAsString();
}

std::string document(const JobFolder& folder) {
  return write_document(read_question<v1::DocumentOrder>(folder), folder.inputs());
}

v1::MeasuredTable table_in(const JobFolder& folder) {
  auto request = read_question<v1::ReadTableRequest>(folder);
  if (const auto input = folder.inputs() / errands::kTableInput; std::filesystem::exists(input))
    request.set_content(read_file(input));
  return read_table(request);
}

std::string table(const JobFolder& folder) { return table_in(folder).SerializeAsString(); }

std::string table_as_json(const JobFolder& folder) {
  pb::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  std::string json;
  const auto status = pb::util::MessageToJsonString(table_in(folder), &json, options);
  if (!status.ok()) throw std::runtime_error("cannot write JSON: " + status.ToString());
  return json + "\n";
}

constexpr std::array<WorkerErrand, 8> kErrands = {{
    {errands::kCheck, "Only check the job", check},
    {errands::kDraw, "Only draw the job's set-up", draw},
    {errands::kPlanFit, "Only read a fit's measurements, and plan its first runs", plan},
    {errands::kStepFit, "Only plan a fit's next runs", step},
    {errands::kDrawRuns, "Only draw the materials of a prediction's runs", runs},
    {errands::kWriteDocument, "Only write a report or a picture", document},
    {errands::kReadTable, "Only read a table", table},
    {errands::kReadTableAsJson, "Only read a table, and answer in JSON", table_as_json},
}};

void print(const std::string& answer) {
  if (std::fwrite(answer.data(), 1, answer.size(), stdout) != answer.size() || std::fflush(stdout) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot write the answer");
}

int refuse(const v1::Problem& problem) {
  v1::Validation verdict;
  *verdict.add_problems() = problem;
  print(verdict.SerializeAsString());
  return errands::kRefusedExitCode;
}

}  // namespace

std::span<const WorkerErrand> worker_errands() { return kErrands; }

int run_errand(const WorkerErrand& errand, const JobFolder& folder) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);  // The server keeps the time limit, and may itself be killed.
  try {
    print(errand.answer(folder));
    return 0;
  } catch (const InputError& error) {
    return refuse(to_problem(error));
  } catch (const std::bad_alloc&) {
    return errands::kOutOfMemoryExitCode;
  }
}

}  // namespace ldpm
