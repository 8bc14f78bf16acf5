#pragma once

#include <optional>
#include <string>

#include "ldpm/v1/job.pb.h"
#include "spec/schema.h"

namespace ldpm {

// Puts the keys of `upper` over those of `lower`. A key also removes those that it stands in for, as young_modulus does
// normal_modulus.
void overlay(v1::Material& lower, const v1::Material& upper);

// The tables of a job that describe its concrete, and nothing else of it.
v1::JobSpec concrete_of(const v1::JobSpec& job);

// The same as `overlay`, for those tables.
void overlay_concrete(v1::JobSpec& lower, const v1::JobSpec& upper);

// A real number in a job, by its whole key, such as "material.alpha". A key that the schema lacks, or that leads
// through an entry that the job lacks, is null or ignored.
const pb::FieldDescriptor* number_field(const v1::JobSpec& job, const std::string& key);
std::optional<double> number_at(const v1::JobSpec& job, const std::string& key);
void set_number(v1::JobSpec& job, const std::string& key, double value);

}  // namespace ldpm
