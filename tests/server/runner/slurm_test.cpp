#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "server/runner/slurm_commands.h"
#include "server/runner/slurm_options.h"

namespace ldpm {
namespace {

using Words = std::vector<std::string>;

// It asks for 2·100 + 256 MiB, and for 4·5 + 10 minutes.
constexpr Allowance kJob{.threads = 2, .estimated_bytes = 100 << 20, .estimated_cpu_seconds = 600};

std::string flags(const Words& options, std::int64_t most_minutes = kNoTimeLimit) {
  std::string text;
  for (const std::string& flag : SlurmOptions(options).flags_for(kJob, most_minutes)) text += " " + flag;
  return text.substr(std::string_view(" --nodes=1 --ntasks=1 ").size());
}

TEST(SlurmTime, HasSixForms) {
  EXPECT_EQ(parse_slurm_seconds("5"), 300);
  EXPECT_EQ(parse_slurm_seconds("5:07"), 307);
  EXPECT_EQ(parse_slurm_seconds("1:05:07"), 3907);
  EXPECT_EQ(parse_slurm_seconds("2-3"), 183600);
  EXPECT_EQ(parse_slurm_seconds("2-3:04"), 183840);
  EXPECT_EQ(parse_slurm_seconds("2-03:04:05"), 183845);
  for (const char* text : {"", "INVALID", "5:", "-5", "1:2:3:4", "1:2-3", "5 min", "99999999999"})
    EXPECT_FALSE(parse_slurm_seconds(text)) << text;
  for (const char* text : {"0", "UNLIMITED", "infinite"}) EXPECT_EQ(parse_slurm_limit(text), kNoTimeLimit);
}

TEST(SlurmTime, ReadsWhatSqueueWrites) {
  std::mt19937 random(1);
  for (int i = 0; i < 1000; ++i) {
    const std::int64_t time = 1 + random() % (2 << random() % 24);
    std::string text = fmt::format("{:02}:{:02}", time / 60 % 60, time % 60);
    if (time >= 3600) text.insert(0, fmt::format("{:02}:", time / 3600 % 24));
    if (time >= 86400) text.insert(0, fmt::format("{}-", time / 86400));
    EXPECT_EQ(parse_slurm_seconds(text), time) << text;
    EXPECT_EQ(parse_slurm_limit(text), (time + 59) / 60) << text;
  }
}

TEST(SlurmOptions, OursGiveWayToTheAdmins) {
  EXPECT_EQ(flags({}), "--cpus-per-task=2 --mem=456M --time=30 --time-min=10");
  EXPECT_EQ(flags({"--mem-per-cpu=1G"}), "--cpus-per-task=2 --time=30 --time-min=10 --mem-per-cpu=1G");
  EXPECT_EQ(flags({"--mem-per-g", "1G", "--cpus-per-gpu=4"}),
            "--time=30 --time-min=10 --mem-per-g 1G --cpus-per-gpu=4");
  EXPECT_EQ(flags({"--mem-bind=local"}), "--cpus-per-task=2 --mem=456M --time=30 --time-min=10 --mem-bind=local");
  EXPECT_EQ(flags({"--time=5"}), "--cpus-per-task=2 --mem=456M --time-min=5 --time=5");
  EXPECT_EQ(flags({"-t2:30"}), "--cpus-per-task=2 --mem=456M --time-min=3 -t2:30");
  EXPECT_EQ(flags({"--time-min=1:00:00"}), "--cpus-per-task=2 --mem=456M --time=60 --time-min=1:00:00");
}

TEST(SlurmOptions, KeepToTheClustersTimeLimit) {
  EXPECT_EQ(flags({}, 5), "--cpus-per-task=2 --mem=456M --time=5 --time-min=5");
  EXPECT_EQ(flags({}, 20), "--cpus-per-task=2 --mem=456M --time=20 --time-min=10");
  EXPECT_EQ(flags({"--time=60"}, 5), "--cpus-per-task=2 --mem=456M --time-min=5 --time=60");
}

TEST(SlurmOptions, FindTheClustersInEverySpelling) {
  for (const Words& words : {Words{"--clusters=a,b"}, Words{"--cluster=a,b"}, Words{"--clusters", "a,b"},
                             Words{"--clusters a,b"}, Words{"-Ma,b"}, Words{"-M", "a,b"}, Words{"-M a,b"}}) {
    EXPECT_EQ(SlurmOptions(words).clusters(), "a,b") << words[0];
  }
  EXPECT_EQ(SlurmOptions({"--cluster-constraint=fast", "--comment=-M x"}).clusters(), "");
}

TEST(SlurmOptions, RefuseWhatCannotBeFollowed) {
  for (const char* option : {"--array=1-3", "-a1-3", "--wait", "--wrap=true", "--test-only", "short", "--time=soon"})
    EXPECT_THROW(SlurmOptions({option}), std::runtime_error) << option;
  EXPECT_NO_THROW(SlurmOptions({"--wait-all-nodes=1", "-A", "lab", "--exclusive"}));
}

TEST(SlurmOptions, AdviceNamesTheLimitThatHolds) {
  EXPECT_NE(SlurmOptions({}).memory_advice(kJob).find("456 MiB"), std::string::npos);
  EXPECT_NE(SlurmOptions({"--mem-per-cpu=1G"}).memory_advice(kJob).find("--slurm-option=--mem-per-cpu=1G"),
            std::string::npos);
}

TEST(SlurmRefusal, IsPassingUnlessKnownToBeFinal) {
  for (const char* text : {"Required partition not available (inactive or drain)", "it timed out", "",
                           "Requested node configuration is not available", "Closed for maintenance"}) {
    EXPECT_EQ(kind_of_refusal(text), Refusal::kPassing) << text;
  }
  EXPECT_EQ(kind_of_refusal("Invalid partition name specified"), Refusal::kFinal);
  EXPECT_EQ(kind_of_refusal("QOSMaxWallDurationPerJobLimit"), Refusal::kTooLong);
}

TEST(SlurmRefusal, IsToldInOneShortLineOfUtf8) {
  EXPECT_EQ(complaint_of({.errors = "sbatch: error: ferm\xE9\r\n\nsbatch: error: \x1B"
                                    "failed\n"}),
            "fermé; failed");
  EXPECT_EQ(complaint_of({.errors = "x" + std::string(1000, '\xE9')}).size(), 1 + 2 * 299 + 3);
}

}  // namespace
}  // namespace ldpm
