// SPDX-License-Identifier: GPL-2.0-only

#include "policing-sighting-maker.h"

#include "policing-frames.h"

#include "ns3/simulator.h"
#include "ns3/wifi-utils.h"

#include <utility>

namespace ns3::policing
{

namespace
{

/// ns-3 reports a damaged PSDU as bytes, and those of an A-MPDU begin with a delimiter.
WifiMacHeader
FirstHeaderIn(const Packet& psdu)
{
    constexpr uint8_t DELIMITER_SIGNATURE = 0x4E;
    std::array<uint8_t, 4> start{};
    psdu.CopyData(start.data(), start.size());
    const Ptr<Packet> mpdu = psdu.Copy();
    if (start.back() == DELIMITER_SIGNATURE && psdu.GetSize() > GetRtsSize() + start.size())
    {
        mpdu->RemoveAtStart(start.size());
    }
    WifiMacHeader header;
    mpdu->PeekHeader(header);
    return header;
}

} // namespace

SightingMaker::SightingMaker(const compat::Mac& ap,
                             uint8_t link,
                             Lookout& lookout,
                             const ChannelMonitor& monitor)
    : m_ap(ap),
      m_link(link),
      m_lookout(lookout),
      m_monitor(monitor),
      m_phy(compat::PhyOf(ap, link)),
      m_qos(ap.GetQosSupported())
{
}

/// What is known of a frame's sender.
Sighting
SightingMaker::From(const WifiMacHeader& header) const
{
    const compat::Peer peer = compat::PeerOf(m_ap, header.GetAddr2(), m_link);
    Sighting frame;
    frame.sender = ToStationAddress(peer.device);
    frame.poll = IsPsPoll(header);
    frame.navUs = frame.poll ? 0 : header.GetRawDuration(); // which then holds the association ID
    frame.request = header.IsBlockAckReq() || frame.poll;
    frame.sequence = frame.oldest = frame.request ? 0 : header.GetSequenceNumber();
    frame.retry = !frame.request && header.IsRetry();
    frame.tid = header.IsQosData() ? header.GetQosTid() : 0;
    frame.fragment = header.IsMoreFragments() || (!frame.request && header.GetFragmentNumber() > 0);
    frame.link = m_link;
    frame.severalLinks = peer.severalLinks;
    frame.singleRadio = peer.singleRadio;
    frame.dozes = peer.dozes;
#ifdef POLICING_HAS_MULTI_LINK
    frame.dozes |= header.IsPowerManagement(); // which the MAC has yet to see
#endif
    return frame;
}

const SightingMaker::Shape&
SightingMaker::ShapeOf(const MacTap::Reception& reception)
{
    const WifiTxVector& vector = reception.txVector;
    const std::array<uint32_t, 6> key{reception.psdu.GetSize(),
                                      vector.GetMode().GetUid(),
                                      static_cast<uint32_t>(vector.GetChannelWidth()),
                                      vector.GetNss(),
                                      static_cast<uint32_t>(vector.GetPreambleType()),
                                      compat::GuardIntervalNs(vector)};
    Shape& shape = m_shapes[reception.psdu.GetHeader(0).IsCtl() ? 1 : 0];
    if (shape.key != key)
    {
        shape = {
            key,
            WifiPhy::CalculateTxDuration(key[0], vector, m_phy->GetPhyBand()).GetMicroSeconds(),
            ResponsePreamble(vector).GetMicroSeconds(),
            static_cast<double>(vector.GetMode().GetDataRate(vector)) / 1e6};
    }
    return shape;
}

/// Leaves its sender's sighting at the back of those that are arriving.
void
SightingMaker::AddMpdu(const WifiPsdu& psdu, bool fragment)
{
    const WifiMacHeader& header = psdu.GetHeader(0);
    const StationAddress sender = ToStationAddress(compat::DeviceOf(m_ap, header.GetAddr2()));
    const auto known = std::find_if(m_arriving.begin(), m_arriving.end(), [&](const Sighting& one) {
        return one.sender == sender;
    });
    if (known != m_arriving.end())
    {
        const bool whole = psdu.GetNMpdus() > 1; // of which the intact MPDUs have been counted
        known->mpdus += whole ? 0 : 1;
        known->bytes += whole ? 0 : (*psdu.begin())->GetSize();
        std::iter_swap(known, m_arriving.end() - 1);
        return;
    }
    Sighting& frame = m_arriving.emplace_back(From(header));
    frame.category = static_cast<Word>(m_qos ? CategoryOf(psdu) : AC_BE);
    frame.bytes = (*psdu.begin())->GetSize();
    frame.oldest = header.IsBlockAckReq() ? RequestIn(psdu).GetStartingSequence() : frame.sequence;
    frame.nextFragment = fragment;
}

bool
SightingMaker::Notify(const MacTap::Reception& reception, bool fragment, bool answered)
{
    const WifiMacHeader& header = reception.psdu.GetHeader(0);
    const int64_t nowUs = Simulator::Now().GetMicroSeconds();
    if (header.IsRts())
    {
        m_lookout.NotifyRts(ToStationAddress(compat::DeviceOf(m_ap, header.GetAddr2())),
                            nowUs - ShapeOf(reception).durationUs,
                            nowUs + header.GetRawDuration());
        m_polled = false;
        return m_lookout.RefusesRts(nowUs);
    }
    if (std::exchange(m_polled, IsPsPoll(header)) && (header.IsAck() || header.IsBlockAck()))
    {
        m_lookout.NotifyPollServed(nowUs);
    }
    if (!header.IsData() && !header.IsBlockAckReq() && !m_polled)
    {
        return false;
    }
    if (m_ppdu != m_monitor.GetPpduNumber())
    {
        m_ppdu = m_monitor.GetPpduNumber();
        m_arriving.clear();
    }
    AddMpdu(reception.psdu, fragment);
    if (!reception.endsPpdu)
    {
        return false;
    }
    Sighting frame = m_arriving.back();
    m_arriving.pop_back();
    frame.aggregate = reception.psdu.GetNMpdus() > 1;
    frame.triggered = reception.txVector.IsUlMu();
    frame.suppressed = !answered;
    const Shape shape = frame.triggered
                            ? Shape{{}, nowUs - m_monitor.GetPayloadStart().GetMicroSeconds()}
                            : ShapeOf(reception);
    frame.startUs = nowUs - shape.durationUs;
    frame.endUs = nowUs;
    frame.rateMbps = shape.rateMbps;
    frame.signalDbm = Sighting::ReportedDbm(reception.signalDbm, nowUs);
    if (!frame.request && !frame.triggered)
    {
        m_preambleUs = m_monitor.GetPayloadStart().GetMicroSeconds() - frame.startUs;
    }
    return m_lookout.Sight(frame,
                           (m_phy->GetSifs() + m_phy->GetSlot()).GetMicroSeconds() +
                               shape.responsePreambleUs);
}

bool
SightingMaker::IsSummoned(const WifiMacHeader& header) const
{
    const int64_t startUs = m_monitor.GetPayloadStart().GetMicroSeconds() - m_preambleUs;
    return m_lookout.IsSummoning(startUs) &&
           m_lookout.IsSummoned(ToStationAddress(compat::DeviceOf(m_ap, header.GetAddr2())),
                                static_cast<Word>(m_qos ? CategoryOf(header) : AC_BE),
                                startUs);
}

bool
SightingMaker::NotifyDamaged(const Packet& psdu)
{
    const int64_t startUs = m_monitor.GetPayloadStart().GetMicroSeconds() - m_preambleUs;
    const WifiMacHeader header = FirstHeaderIn(psdu);
    if (!header.IsData() || header.GetAddr1() != compat::AddressOf(m_ap, m_link))
    {
        m_lookout.NotifyDamagedStranger(startUs);
        return false;
    }
    Sighting frame = From(header);
    frame.startUs = startUs;
    frame.endUs = Simulator::Now().GetMicroSeconds();
    frame.category = static_cast<Word>(m_qos ? CategoryOf(header) : AC_BE);
    return m_lookout.SightDamaged(frame);
}

} // namespace ns3::policing
