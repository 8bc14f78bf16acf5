#pragma once

#include "core/loading/rig/rig.h"

namespace ldpm {

namespace v1 {
class Action;
class Stage;
class Stop;
}  // namespace v1

// The rules between keys, which need no mesh. `keys` is the table that holds the history.
void check_history(const v1::Action& action, const Keys& keys);
void check_stop(const v1::Stop& stop, const std::string& key);
void check_stage(const v1::Stage& stage, const std::string& key, bool dynamic);

// In s; 0 if neither the stage nor its times give one.
double duration_of(const v1::Stage& stage);

// The first of the test's stages with an action on the part of this name.
std::optional<std::size_t> first_stage_on(const v1::Test& test, const std::string& name);

StopCondition build_stop(const v1::Test& test, const v1::Stop& given, const Keys& keys);
std::vector<Stage> build_stages(const v1::Test& test, const Rig& rig);

}  // namespace ldpm
