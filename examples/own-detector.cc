// SPDX-License-Identifier: GPL-2.0-only

// The whole wifi-policing command, with a detector of your own. Its parameters are scenario keys:
//
//   own-detector run halved-cwmin.toml --set policing.scheme=mean --set policing.mean.frames=500
//
// An ns-3 script needs only the same call of Add(), and the attributes Scheme and SchemeParameters.

#include "cli/command-line.h"

#include "ns3/wifi-policing-module.h"

using namespace ns3::policing;

/// Flags a station whose recent backoffs fall short of the fair mean.
class MeanBackoff : public Detector
{
  public:
    explicit MeanBackoff(const ParameterValues& values)
        : m_weight(1 / values.at("frames")),
          m_threshold(values.at("threshold"))
    {
    }

    Verdict Judge(const Sighting& frame) override
    {
        if (const auto backoff = frame.ObservedBackoff())
        {
            const double shortfall = 1 - 2.0 * *backoff / frame.fair.backoff.cwMin;
            m_shortfall += m_weight * (shortfall - m_shortfall);
        }
        // With no response in the verdict, policing.response says what follows.
        return {m_shortfall > m_threshold, m_shortfall};
    }

  private:
    double m_weight;
    double m_threshold;
    double m_shortfall{0};
};

int
main(int argc, char* argv[])
{
    Schemes().Add<MeanBackoff>(
        "mean",
        {{"frames", 200, Range{1, 1e6}, "how many backoffs it remembers"},
         {"threshold", 0.25, Range{0, 1}, "the shortfall above which it flags"}});
    return RunCommandLine(argc, argv);
}
