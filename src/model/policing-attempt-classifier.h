// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_ATTEMPT_CLASSIFIER_H
#define POLICING_ATTEMPT_CLASSIFIER_H

#include "policing-channel-monitor.h"

#include <optional>

namespace ns3::policing
{

/// Sorts the frames that reach an AP into attempts. An attempt is all that one backoff earns.
class AttemptClassifier
{
  public:
    /// The monitor must outlive the classifier.
    AttemptClassifier(ChannelMonitor& monitor, bool qos);

    /// Whether a station contended for this frame, or for one before it in the same burst.
    static bool IsContended(const MacTap::Reception& reception);

    /// Whether this goes on with a frame whose earlier fragments were acknowledged.
    bool IsNextFragment(const WifiPsdu& psdu) const;

    void NotifyAcknowledged(const WifiPsdu& psdu);

    /// What the firmware is to count for such a frame; nothing if it continues the last attempt.
    std::optional<firmware::Frame> Classify(const WifiPsdu& psdu, Mac48Address sender);

    /// Whether any station has sent in more than one access category.
    bool SawSeveralCategories() const;

  private:
    struct FragmentedFrame
    {
        uint32_t nextSequenceControl;
        uint32_t bytes;
    };

    ChannelMonitor& m_monitor;
    bool m_qos;
    std::map<Mac48Address, Word> m_firstCategory;
    bool m_severalCategories{false};
    std::map<Mac48Address, FragmentedFrame> m_unfinished;
    uint64_t m_ppdu{0}; ///< the last one classified
};

} // namespace ns3::policing

#endif // POLICING_ATTEMPT_CLASSIFIER_H
