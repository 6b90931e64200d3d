#include <pitfront/base/errors.h>
#include <pitfront/output/results.h>

#include "scratch.h"
#include "synthetic.h"

namespace pitfront::testing
{
  class Tables : public Scratch
  {
  protected:
    OutputDirectory directory{folder};
    Results results{directory, "set A = 1\n"};
  };

  TEST_F(Tables, HoldARecordToTenDigits)
  {
    Record record = {0.1 + 0.2, {{{-20, -0.0}}, {{1.0 / 3, -1e-7}, 4}}, {0.5, 0.25}, {}, {}, {}, 11, 12};
    record.measures = {2.0 / 3, 2, 3, 4, {{4, -1, 1, 5, 6, 7, 8}}};
    record.mesh = {5'000'000'000, 0.5, 1.5, 2.5, 3.5, 9};
    record.measures.volume = 13;
    record.applied_potential = -0.14;
    record.concentration = {1, 5100};
    record.regime = {Regime::passive, Regime::diffusion};
    results.append(record);
    results.append(std::vector<SmoothingStep>{{2, 3}, {1, 2.5}});

    EXPECT_EQ(
        read("statistics.csv"),
        "time_s,depth_um,width_um,area_um2,current,pits,cells,min_scaled_jacobian,rebuilds,"
        "equidistribution,alignment,geometric,charge,undissolved_area_um2,applied_potential_V,volume_um3\n"
        "0.3,0.6666666667,2,3,4,1,5000000000,0.5,9,1.5,2.5,3.5,11,12,-0.14,13\n");
    EXPECT_EQ(read("pits.csv"), "time_s,pit,left_um,right_um,depth_um,width_um,area_um2,current\n"
                                "0.3,4,-1,1,5,6,7,8\n");
    EXPECT_EQ(read("front.csv"),
              "time_s,x_um,y_um,pit,potential_V,corrosion_potential_V,concentration_mol_m3,regime\n"
              "0.3,-20,0,0,0.5,,1,passive\n0.3,0.3333333333,-1e-07,4,0.25,,5100,diffusion\n");
    EXPECT_EQ(read("smoothing.csv"), "step,movement_um,energy\n1,2,3\n2,1,2.5\n");
    EXPECT_EQ(read("parameters.prm"), "set A = 1\n");
    EXPECT_FALSE(fs::exists(folder / "solution.pvd"));
  }

  TEST_F(Tables, KeepTextAsText)
  {
    results.append({Event{1.5, Event::Kind::merge, 1, {2, 3}, {4, -5}, 0, "a \"b\", c"},
                    Event{2, Event::Kind::stop, 0, {}, {}, 0, awkward_text}});
    EXPECT_TRUE(mentions(read("events.csv"), {"\n1.5,merge,1,2 3,4,-5,0,\"a \"\"b\"\", c\"\n"}));
    EXPECT_EQ(column("events.csv", "detail"), (Texts{"a \"b\", c", "'" + awkward_text}));

    CsvRows rows;
    rows.row("-0.14", "-140 mV", "@A1", " =A1", "+A1", "1 0 1; 0 0 1", "");
    EXPECT_EQ(rows.take(), "-0.14,'-140 mV,'@A1,' =A1,'+A1,\"1 0 1; 0 0 1\",\n");
  }

  TEST_F(Tables, ListFieldsInAWholeCollection)
  {
    results.append(synthetic_record(0), "fields/0.pvtu");
    results.append(synthetic_record(2.5), "fields/\"&<.pvtu");
    EXPECT_EQ(read("solution.pvd"),
              "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n"
              "    <DataSet timestep=\"0\" part=\"0\" file=\"fields/0.pvtu\"/>\n"
              "    <DataSet timestep=\"2.5\" part=\"0\" file=\"fields/&#34;&#38;&#60;.pvtu\"/>\n"
              "  </Collection>\n</VTKFile>\n");
  }

  TEST_F(Tables, ListATimeOnce)
  {
    for (const double time : {0.0, 0.0, 10.0, 10 + 1e-12, 5.0, 10.5})
      results.append(synthetic_record(time));
    EXPECT_EQ(column("statistics.csv", "time_s"), (Texts{"0", "10", "10.5"}));
    EXPECT_EQ(results.records(), 3);
  }

  TEST_F(Tables, StayReadableOnAFullDisk)
  {
    results.append(synthetic_record(0));
    const std::string before = read("front.csv");
    const auto append = [&]
    {
      const FullDisk full(before.size() + 100);
      results.append(synthetic_record(10));
    };
    EXPECT_TRUE(mentions(message_of<RunError>(append), {"front.csv", "too large"}));
    EXPECT_EQ(read("front.csv"), before);
    EXPECT_EQ(column("statistics.csv", "time_s"), Texts{"0"});
  }

  TEST_F(Tables, TakeAnOutputTimeWholeOrNotAtAll)
  {
    results.append(synthetic_record(0), "0.pvtu");
    const std::string before = read("front.csv") + read("pits.csv") + read("solution.pvd");
    const auto append = [&]
    {
      const FullDisk full(5000);
      results.append(synthetic_record(10), std::string(5000, 'a'));
    };
    EXPECT_TRUE(mentions(message_of<RunError>(append), {"solution.pvd"}));
    EXPECT_EQ(read("front.csv") + read("pits.csv") + read("solution.pvd"), before);
    EXPECT_FALSE(results.has_recorded(10));
  }

  TEST_F(Tables, RefuseToResumeWhenChanged)
  {
    results.append(synthetic_record(0));
    const ResultsPosition position = results.sync();
    results.append(synthetic_record(10));
    const std::string pits = read("pits.csv");

    const auto resume = [&] { Results(directory, "new", position); };
    for (const std::string &changed : {pits.substr(0, 70), "T" + pits.substr(1)})
    {
      write("pits.csv", changed);
      EXPECT_TRUE(mentions(message_of<InputError>(resume), {"pits.csv"}));
    }
    fs::remove(folder / "pits.csv");
    EXPECT_TRUE(mentions(message_of<InputError>(resume), {"pits.csv", "missing"}));
    EXPECT_EQ(column("statistics.csv", "time_s").size(), 2);
    EXPECT_EQ(read("parameters.prm"), "set A = 1\n");
  }
} // namespace pitfront::testing
