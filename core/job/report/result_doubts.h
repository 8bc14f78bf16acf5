#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/job/report/test_record.h"
#include "spec/messages.h"

// Where the figures of a test are not what their names promise.
namespace ldpm {

// Whether the greatest load is one at which the specimen failed or flowed, and not only the greatest so far.
bool has_reached_peak(const v1::JobSpec& job, const TestRecord& record);

// Why a test that usually reports a strength has none for this specimen.
std::optional<std::string> missing_strength_warning(const v1::JobSpec& job, const Specimen& specimen);

// For a test that reports a strength.
std::vector<std::string> strength_warnings(const v1::JobSpec& job, const TestRecord& record);

// Load over area is a stress only in a bar that is loaded over both its ends, unless a gauge defines another.
bool defines_stress(const v1::JobSpec& job, const Specimen& specimen, const Loading& loading);

// Whether the main columns are a turn and a moment.
bool is_led_by_a_turn(const Loading& loading);

}  // namespace ldpm
