#include <pitfront/output/results.h>
#include <pitfront/output/study.h>

#include "scratch.h"
#include "synthetic.h"

#include <nlohmann/json.hpp>

namespace pitfront::testing
{
  class Summary : public Scratch
  {
  protected:
    static RunSummary ended_by(const std::string &reason)
    {
      RunSummary run;
      run.stop_reason = reason;
      return run;
    }

    void run_case(const std::string &name, double depth, const std::string &reason = "end time")
    {
      Results results(OutputDirectory(folder / name), "parameters");
      Record record = synthetic_record(0);
      record.measures.depth = depth;
      results.append(record);
      results.finish(ended_by(reason));
    }

    /// The only group of a study whose cases end at these times, for these reasons.
    nlohmann::json group_of(const std::vector<std::pair<double, std::string>> &ends)
    {
      std::vector<StudyResults::Case> cases;
      for (const auto &[time, reason] : ends)
      {
        const std::string name = std::to_string(cases.size());
        cases.push_back({name, {{"Pits/Seed", name}}});
        Results results(OutputDirectory(folder / name), "");
        results.append(synthetic_record(time));
        if (reason == "crack")
          results.append({Event{time, Event::Kind::crack, 1, {}, {}, NAN, "corrosion fatigue"}});
        results.finish(ended_by(reason));
      }
      StudyResults(folder, cases).write("", "");
      return summary()["groups"][0];
    }

    nlohmann::json summary() const { return nlohmann::json::parse(read("summary.json")); }
  };

  TEST_F(Summary, OfARunIsWholeAfterAResume)
  {
    const OutputDirectory directory(folder);
    Results before(directory, "");
    for (const double time : {0, 10, 20})
      before.append(synthetic_record(time));
    before.append({Event{15, Event::Kind::merge}});
    before.finish(ended_by("wall time"));
    EXPECT_EQ(summary()["status"], "unfinished");
    EXPECT_TRUE(summary()["fits"]["depth"].is_null());
    EXPECT_TRUE(summary()["perforation_time_s"].is_null());

    Results after(directory, "", before.sync());
    EXPECT_FALSE(fs::exists(folder / "summary.json"));
    for (const double time : {30.0, 33.5})
      after.append(synthetic_record(time));
    RunSummary run = ended_by("depth");
    run.phases = {{"potential", 1.5, 12}};
    run.counts = {{"steps", 7}};
    after.finish(run);

    nlohmann::json json = summary();
    EXPECT_EQ(json["status"], "finished");
    EXPECT_EQ(json["perforation_time_s"], 33.5);
    EXPECT_NEAR(json["final"]["depth_um"], synthetic_radius(33.5), 1e-8);
    EXPECT_NEAR(json["fits"]["depth"]["b"], 0.9, 1e-7);
    EXPECT_NEAR(json["fits"]["width"]["a"], 0.16, 1e-7);
    EXPECT_EQ(json["events"]["merge"], 1);
    EXPECT_EQ(json["timings"]["potential"]["calls"], 12);
    EXPECT_TRUE(json["counts"]["steps"].is_number_integer());
  }

  TEST_F(Summary, OfAFailureNeedsNoRowsAndTakesAnyText)
  {
    RunSummary run = ended_by("failure");
    run.message = awkward_text + "\xb5";
    Results(OutputDirectory(folder), "").finish(run);
    EXPECT_EQ(summary()["status"], "failed");
    EXPECT_EQ(summary()["message"], awkward_text + "\uFFFD");
    EXPECT_TRUE(summary()["final"].is_null());
  }

  TEST_F(Summary, OfAStudyHasARowForEveryKindOfCase)
  {
    const StudyResults study(folder, {{"a", {{"Key", "-1"}}},
                                      {"b", {{"Key", awkward_text}}},
                                      {"c", {{"Key", "3"}}},
                                      {"d", {{"Key", "4"}}},
                                      {"e", {{"Key", "5"}}}});
    run_case("a", 7);
    study.record_failure(1, "no mesh");
    run_case("c", 6, "signal");
    write("d/statistics.csv", "");

    const StudyResults::Tally tally = study.write("", "");
    EXPECT_EQ(std::tie(tally.finished, tally.failed, tally.unfinished), std::tuple(1, 1, 3));
    EXPECT_EQ(column("study.csv", "Key"), (Texts{"-1", "'" + awkward_text, "3", "4", "5"}));
    EXPECT_EQ(column("study.csv", "status"),
              (Texts{"finished", "failed", "unfinished", "unfinished", "unfinished"}));
    EXPECT_EQ(column("study.csv", "message"), (Texts{"", "no mesh", "", "interrupted", "not started"}));
    EXPECT_EQ(column("study.csv", "depth_um"), (Texts{"7", "", "6", "", ""}));

    for (std::size_t i = 0; i < 5; ++i)
      EXPECT_EQ(study.has_finished(i, "parameters"), i == 0);
    EXPECT_FALSE(study.has_finished(0, "a later end time"));
    run_case("b", 8);
    EXPECT_TRUE(study.has_finished(1, "parameters"));
  }

  TEST_F(Summary, OfAStudyCountsACaseWithoutACrackAsLater)
  {
    nlohmann::json group = group_of({{30, "crack"}, {90, "end time"}, {10, "crack"}, {20, "crack"}});
    EXPECT_EQ(group["cracked"], 3);
    EXPECT_EQ(group["capped"], 3);
    EXPECT_EQ(group["crack_time_s"]["median"], 25);
    for (const nlohmann::json &open :
         {group["crack_time_s"]["maximum"], group["crack_weibull"], group["gumbel"]})
      EXPECT_TRUE(open.is_null());
    EXPECT_EQ(column("study.csv", "crack_time_s"), (Texts{"30", "", "10", "20"}));
    EXPECT_EQ(column("study.csv", "crack_rule")[0], "corrosion fatigue");

    const std::vector<std::string> header = CsvReader(folder / "study.csv").header();
    EXPECT_EQ(Texts(header.begin() + 19, header.begin() + 22),
              (Texts{"warnings", "Pits/Seed (value)", "crack_time_s"}));
  }

  TEST_F(Summary, OfAStudyKnowsNoTimeAfterTheOtherFateHasStoppedACase)
  {
    nlohmann::json group = group_of({{30, "crack"}, {15, "depth"}, {10, "crack"}, {20, "crack"}});
    EXPECT_EQ(group["crack_time_s"]["minimum"], 10);
    EXPECT_TRUE(group["crack_time_s"]["median"].is_null());
    EXPECT_EQ(group["perforated"], 1);
    EXPECT_TRUE(group["perforation_time_s"]["minimum"].is_null());
  }

  TEST_F(Summary, OfAStudyFitsEachCombinationOverItsSeeds)
  {
    std::vector<StudyResults::Case> cases;
    for (const double depth : {11.2, 12.9, 10.4, 11.8, 14.6, 12.1, 10.9, 13.3, 99.0})
      for (const int factor : {1, 2})
      {
        const std::string name = std::to_string(cases.size());
        cases.push_back({name, {{"Pits/Seed", table_number(depth)}, {"Factor", std::to_string(factor)}}});
        run_case(name, factor * depth, depth < 99 ? "end time" : "failure");
      }
    StudyResults(folder, cases).write("", "");

    nlohmann::json groups = summary()["groups"];
    ASSERT_EQ(groups.size(), 2);
    for (const int factor : {1, 2})
    {
      nlohmann::json &group = groups[factor - 1];
      EXPECT_EQ(group["values"], (nlohmann::json{{"Factor", std::to_string(factor)}}));
      EXPECT_EQ(group["cases"], 9);
      EXPECT_EQ(group["finished"], 8);
      EXPECT_NEAR(group["deepest_pit_um"]["median"], factor * 11.95, 1e-9);
      EXPECT_NEAR(group["deepest_pit_um"]["mean"], factor * 12.15, 1e-9);
      EXPECT_NEAR(group["gumbel"]["scale_um"], factor * 1.0559979, 1e-6);
    }
  }
} // namespace pitfront::testing
