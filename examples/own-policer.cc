// SPDX-License-Identifier: GPL-2.0-only

// The whole wifi-policing command, with a control law and an estimator of your own:
//
//   own-policer run halved-cwmin.toml --set policing.control_law=pi --set policing.estimator=wary

#include "cli/command-line.h"

#include "ns3/wifi-policing-module.h"

using namespace ns3::policing;

/// Algorithm 1 with a proportional term, which acts on the change in a station's excess.
class ProportionalIntegral : public ControlLaw
{
  public:
    explicit ProportionalIntegral(const ParameterValues& values)
        : m_gain(values.at("gain"))
    {
    }

    double NextPenalty(double penalty, const Observation& seen, double alpha) override
    {
        const double excess = seen.presence * (seen.rateRatio - 1);
        const double change = excess - std::exchange(m_lastExcess[seen.station], excess);
        return std::max(0.0, penalty + alpha * (excess + m_gain * change));
    }

  private:
    double m_gain;
    std::map<StationAddress, double> m_lastExcess;
};

/// Gives stations the benefit of a 5% doubt.
class Wary : public VirtualMacEstimator
{
  public:
    double FairFrames(const ChannelSample& sample, const FairAccess& fair) override
    {
        return 1.05 * VirtualMacEstimator::FairFrames(sample, fair);
    }
};

int
main(int argc, char* argv[])
{
    ControlLaws().Add<ProportionalIntegral>("pi", {{"gain", 0.5, Range{0, 10}, "of that term"}});
    Estimators().Add<Wary>("wary");
    return RunCommandLine(argc, argv);
}
