// SPDX-License-Identifier: GPL-2.0-only

#include "policing-attempt-classifier.h"

#include "policing-frames.h"

#include <utility>

namespace ns3::policing
{
namespace
{

constexpr uint32_t LARGEST_MSDU_BYTES = 2304;

} // namespace

AttemptClassifier::AttemptClassifier(ChannelMonitor& monitor, bool qos)
    : m_monitor(monitor),
      m_qos(qos)
{
}

// A Block Ack Request counts, since answering it resets the sender's window as an ACK does. A
// PS-Poll does too, since it wins the medium for a frame to its sender.
bool
AttemptClassifier::IsContended(const MacTap::Reception& reception)
{
    const WifiMacHeader& header = reception.psdu.GetHeader(0);
    const bool answersTrigger = reception.txVector.IsUlMu();
    return !answersTrigger && (header.IsData() || header.IsBlockAckReq() || IsPsPoll(header));
}

// Only up to the size of one MSDU, or a station could pass off any burst as fragments.
bool
AttemptClassifier::IsNextFragment(const WifiPsdu& psdu) const
{
    const WifiMacHeader& header = psdu.GetHeader(0);
    const auto begun = m_unfinished.find(header.GetAddr2());
    return begun != m_unfinished.end() && header.IsData() &&
           begun->second.nextSequenceControl == header.GetSequenceControl() &&
           begun->second.bytes + psdu.GetPayload(0)->GetSize() <= LARGEST_MSDU_BYTES;
}

void
AttemptClassifier::NotifyAcknowledged(const WifiPsdu& psdu)
{
    const WifiMacHeader& header = psdu.GetHeader(0);
    if (header.IsMoreFragments())
    {
        const uint32_t before = IsNextFragment(psdu) ? m_unfinished[header.GetAddr2()].bytes : 0;
        m_unfinished[header.GetAddr2()] = {header.GetSequenceControl() + 1U,
                                           before + psdu.GetPayload(0)->GetSize()};
    }
    else if (IsNextFragment(psdu))
    {
        m_unfinished.erase(header.GetAddr2());
    }
}

std::optional<firmware::Frame>
AttemptClassifier::Classify(const WifiPsdu& psdu, Mac48Address sender)
{
    if (std::exchange(m_ppdu, m_monitor.GetPpduNumber()) == m_monitor.GetPpduNumber())
    {
        return std::nullopt; // the rest of an A-MPDU
    }
    const auto category = static_cast<Word>(m_qos ? CategoryOf(psdu) : AC_BE);
    const auto attempt = m_monitor.Classify(ToStationAddress(sender), category);
    if (attempt && m_qos && !m_severalCategories)
    {
        m_severalCategories =
            m_firstCategory.try_emplace(sender, category).first->second != category;
    }
    return attempt;
}

bool
AttemptClassifier::SawSeveralCategories() const
{
    return m_severalCategories;
}

} // namespace ns3::policing
