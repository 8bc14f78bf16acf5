#pragma once

#include <string_view>

// An errand is a short piece of work whose cost a user's file decides, so the server leaves it to a worker. The
// question is the order of a job folder, and the answer goes to standard output.
namespace ldpm::errands {

// The worker's flags, each with its question and its answer.
inline constexpr const char* kCheck = "--check";                      // WorkOrder, Validation
inline constexpr const char* kDraw = "--draw";                        // WorkOrder, Drawing
inline constexpr const char* kPlanFit = "--plan-fit";                 // FitSpec, PlannedFit
inline constexpr const char* kStepFit = "--step-fit";                 // FitHistory, FitStep
inline constexpr const char* kDrawRuns = "--draw-runs";               // StudyPlan, DrawnRuns
inline constexpr const char* kWriteDocument = "--write-document";     // DocumentOrder, the document itself
inline constexpr const char* kReadTable = "--read-table";             // ReadTableRequest, MeasuredTable
inline constexpr const char* kReadTableAsJson = "--read-table-json";  // the same, with the answer in JSON

// An input of this name takes the place of ReadTableRequest.content.
inline constexpr std::string_view kTableInput = "table";

// The answer is a Validation with the problems of the question.
inline constexpr int kRefusedExitCode = 4;
inline constexpr int kOutOfMemoryExitCode = 5;

}  // namespace ldpm::errands
