// SPDX-License-Identifier: GPL-2.0-only

#include "wifi-policing-helper.h"

#include "ns3/output-stream-wrapper.h"
#include "ns3/policing-frames.h"
#include "ns3/simulator.h"

namespace ns3
{
namespace
{

void
WriteRows(Ptr<OutputStreamWrapper> file,
          Mac48Address ap,
          const std::vector<policing::StationReport>& reports)
{
    std::ostream& csv = *file->GetStream();
    for (const policing::StationReport& report : reports)
    {
        csv << Simulator::Now().GetSeconds() << ',' << ap << ','
            << policing::ToMac48Address(report.seen.station) << ',' << report.frames << ','
            << report.fairFrames << ',' << report.seen.rateRatio << ',' << report.standing.penalty
            << ',' << report.standing.NackProbability() << ','
            << (report.expelled ? "true" : "false") << ',' << +report.link << '\n';
    }
    NS_ABORT_MSG_UNLESS(csv.flush(), "WifiPolicingHelper: cannot write the CSV trace");
}

} // namespace

WifiPolicingHelper::WifiPolicingHelper(const WifiHelper& wifi,
                                       const WifiPhyHelper& phy,
                                       const Ssid& ssid,
                                       bool qos)
    : m_wifi(wifi),
      m_phy(phy),
      m_ssid(ssid),
      m_qos(qos)
{
}

Ptr<PolicingApWifiMac>
WifiPolicingHelper::GetApMac(const Ptr<NetDevice>& device)
{
    const auto wifiDevice = DynamicCast<WifiNetDevice>(device);
    return wifiDevice ? DynamicCast<PolicingApWifiMac>(wifiDevice->GetMac()) : nullptr;
}

void
WifiPolicingHelper::EnableCsv(const std::string& filename, const NetDeviceContainer& devices)
{
    Ptr<OutputStreamWrapper> file;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const Ptr<PolicingApWifiMac> ap = GetApMac(devices.Get(i));
        if (!ap)
        {
            continue;
        }
        if (!file)
        {
            file = Create<OutputStreamWrapper>(filename, std::ios::out);
            file->GetStream()->imbue(std::locale::classic());
            file->GetStream()->precision(9);
            *file->GetStream() << "time_s,ap,station,frames,fair_frames,rate_ratio,penalty,p_nack,"
                                  "disassociated,link\n";
        }
        ap->TraceConnectWithoutContext("Update",
                                       MakeBoundCallback(&WriteRows, file, ap->GetAddress()));
    }
    NS_ABORT_MSG_UNLESS(file, "WifiPolicingHelper::EnableCsv: no device has a PolicingApWifiMac");
}

int64_t
WifiPolicingHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream)
{
    int64_t used = WifiHelper().AssignStreams(devices, stream);
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        if (const Ptr<PolicingApWifiMac> ap = GetApMac(devices.Get(i)))
        {
            used += ap->AssignStreams(stream + used);
        }
    }
    return used;
}

} // namespace ns3
