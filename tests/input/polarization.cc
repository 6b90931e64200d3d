#include <pitfront/input/polarization/polarization.h>

#include "support.h"

namespace pitfront::testing
{
  namespace
  {
    const std::string gamry =
        "EXPLAIN\nTAG\tPOTENTIODYNAMIC\nAREA\tQUANT\t2,00000E+000\tSample &Area (cm^2)\n"
        "OCVCURVE\tTABLE\t1\n\tPt\tT\tVf\tVm\n\t#\ts\tV vs. Ref.\tV\n\t0\t1\t-0,3\t-0,3\n"
        "CURVE\tTABLE\t3\n\tPt\tT\tVf\tIm\tOver\n\t#\ts\tV vs. Ref.\tA\tbits\n"
        "\t0\t1\t-4,0E-001\t-2,0E-004\t....\n\t1\t2\t-2,0E-001\t2,0E-004\t....\n"
        "\t2\t3\t-1,0E-001\t2,0E-003\t....\nEXPERIMENTABORTED\tTOGGLE\tT\n";

    std::string biologic(const std::string &area)
    {
      return "EC-Lab ASCII FILE\nNb header lines : 5\nEwe,I filtering : 50 kHz\nElectrode surface area : " +
             area +
             " cm\xB2\nmode\tcontrol/V\tEwe/V\t<I>/mA\tI Range\tEwe-Ece/V\t\n"
             "2\t0\t-0.4\t-0.2\t37\t1\n2\t0\t-0.2\t0.2\t37\t1\n2\t0\t-0.1\t2\t37\t1\n";
    }

    struct Polarization : ::testing::Test
    {
      Parameters read(const std::string &text, std::vector<std::string> settings = {}) const
      {
        settings.push_back("Polarization/File=" + folder.write("curve.txt", text).string());
        return with_settings(settings).parameters;
      }

      Folder folder;
    };
  } // namespace

  TEST_F(Polarization, EveryFormGivesTheSameCurve)
  {
    for (const Parameters &p :
         {read(gamry), read(biologic("2.000")), read(biologic("0.001"), {"Polarization/Area=200 mm^2"}),
          read("E (V)\tCurrent density (mA/cm2)\n-0.4\t-0.1\n-0.2\t0.1\n-0.1\t1\n"),
          read("E i\nV A/m2\n-0.4 -1\n-0.2 1\n-0.1 10\n"),
          read("i (mA/cm2);E (mV vs. SCE)\n1;-100\n-0,1;-400\n0,1;-200\n"),
          read("E,I\nV,uA\n-0.5,-100\n-0.3,100\n-0.2,1000\n",
               {"Polarization/Area=1 cm2", "Polarization/Reference offset=100 mV"})})
    {
      const PolarizationCurve &curve = *p.polarization.curve;
      EXPECT_EQ(curve.measured.size(), 3u);
      ASSERT_EQ(curve.anodic.size(), 2u);
      EXPECT_NEAR(curve.anodic[0].potential, -0.2, 1e-12);
      EXPECT_NEAR(curve.anodic[0].current_density, 1, 1e-12);
      EXPECT_NEAR(curve.anodic[1].current_density, 10, 1e-12);
      EXPECT_TRUE(is_noted(p, "1 points of the polarization curve are cathodic"));
    }
  }

  TEST_F(Polarization, TheReturnSweepIsDroppedAndRepeatsAreAveraged)
  {
    const Parameters p = read("E,j\n0,1\n0.1,2\n0.1,8\n0.2,16\n0.1,90\n0,80\n");
    ASSERT_EQ(p.polarization.curve->anodic.size(), 3u);
    EXPECT_NEAR(p.polarization.curve->anodic[1].current_density, 4, 1e-12);
    EXPECT_TRUE(is_noted(p, "2 points of the polarization curve are not on its forward sweep"));
    EXPECT_EQ(read("E,j\n0.2,9\n0.1,3\n0,1\n").polarization.curve->anodic.size(), 3u);
  }

  TEST_F(Polarization, MistakesAndDamage)
  {
    EXPECT_TRUE(refuses([&] { read(biologic("0.001")); }, {"Polarization/Area"}));
    EXPECT_TRUE(refuses([&] { read("E,j\n0,-3\n0.1,-2\n0.2,-1\n"); }, {"no anodic branch"}));
    EXPECT_TRUE(refuses([&] { read("E,j\n-300,1\n-200,2\n"); }, {"curve.txt:2:", "mV"}));
    std::string damaged = gamry;
    EXPECT_TRUE(refuses([&] { read(damaged.replace(damaged.find("2,0E-003"), 1, "x")); }, {"curve.txt:13:"}));
    read_corruptions(gamry, [&](const std::string &text) { read(text); });
    read_corruptions(biologic("2"), [&](const std::string &text) { read(text); });
  }
} // namespace pitfront::testing
