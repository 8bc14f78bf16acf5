#pragma once

// Declarations that keep protobuf's heavy headers out of ours.
namespace ldpm::v1 {

class Job;
class JobEvent;
class Validation;

}  // namespace ldpm::v1
