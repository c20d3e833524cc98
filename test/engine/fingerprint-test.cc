// SPDX-License-Identifier: GPL-2.0-only

// Pins seeded runs. If a change to a model moves these, raise that engine's ModelVersion() with
// them, so that sweeps do not mix results from before and after.

#include "running.h"
#include "sweep/measurement.h"

#include <boost/crc.hpp>

namespace ns3::policing::test
{

inline std::string
Fingerprint(const Engine& engine, const std::string& toml)
{
    const std::string values =
        EncodeValues(Measure({ParseScenario(toml), &engine, false, true}, 7));
    boost::crc_32_type crc;
    crc.process_bytes(values.data(), values.size());
    return engine.ModelVersion() + ' ' + std::to_string(crc.checksum());
}

inline const std::string SHORT = "duration = 4\npolicing.update_period = 1\n";
inline const std::string HALVED = Network(SHORT, "cw_min = 15");
inline const std::string MIXED =
    Network(SHORT + "standard = '802.11g'",
            "txop = 1\naifsn = 1\nstart = 0.5\nframe_error_rate = 0.1") +
    "traffic = 'poisson'\nrts = true\n[[stations]]\ndirection = 'down'\nrate = 24";

TEST(Fingerprint, Slot)
{
    EXPECT_EQ(Fingerprint(SlotEngine(), HALVED), "1 2260606880");
    EXPECT_EQ(Fingerprint(SlotEngine(), MIXED), "1 4016422911");
    EXPECT_EQ(Fingerprint(SlotEngine(), Network(SHORT, "distance = 2", 30) + "distance = 6"),
              "1 1752748126");
}

TEST(Fingerprint, Ns3)
{
    EXPECT_EQ(Fingerprint(Ns3Engine(), HALVED), "1+ns-3.37 1441086294");
    EXPECT_EQ(Fingerprint(Ns3Engine(), MIXED), "1+ns-3.37 4226190395");
}

TEST(Fingerprint, Analytic)
{
    EXPECT_EQ(Fingerprint(AnalyticEngine(), HALVED), "1 3887025378");
}

} // namespace ns3::policing::test
