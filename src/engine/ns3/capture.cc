// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/capture.h"

#include "ns3/wifi-helper.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <fstream>
#include <utility>

namespace ns3::policing::full
{
namespace
{

/**
 * In the radiotap header of an 802.11be frame, ns-3.44 and 3.45 put four bytes of padding after the
 * fixed fields, which belong before them. Every reader then misreads them all.
 */
void
MendRadiotap(const std::string& path)
{
    constexpr std::streamoff FILE_HEADER = 24;
    constexpr std::streamoff RECORD_HEADER = 16;
    constexpr std::ptrdiff_t PADDING = 4;

    struct
    {
        uint32_t seconds, fraction, kept, whole;
        std::array<uint8_t, 40> radiotap;
    } record{};

    auto& bytes = record.radiotap;
    char* const raw = reinterpret_cast<char*>(&record);
    std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
    for (std::streamoff at = FILE_HEADER; file.seekg(at).read(raw, sizeof record);
         at += RECORD_HEADER + record.kept)
    {
        if ((bytes[7] & 0x80) != 0) // a second presence word follows
        {
            const bool hasAmpduStatus = (bytes[6] & 0x10) != 0;
            uint8_t* const end = bytes.data() + (hasAmpduStatus ? 40 : 32);
            std::rotate(bytes.data() + 12, end - PADDING, end);
            file.seekp(at).write(raw, sizeof record);
        }
    }
}

struct Mender
{
    ~Mender()
    {
        if (POLICING_NS3_RELEASE == 44 || POLICING_NS3_RELEASE == 45)
        {
            MendRadiotap(path);
        }
    }

    std::string path;
};

/// ns-3 writes a received frame when it ends, but a sent one when it starts. This holds those back.
class Sniffer : public SimpleRefCount<Sniffer>
{
  public:
    Sniffer(const std::string& path, [[maybe_unused]] const Ptr<WifiNetDevice>& device)
        : m_mender{path},
#if POLICING_NS3_RELEASE >= 43
          m_file(std::make_shared<WifiPhyHelper::PcapFilesInfo>(
                     path,
                     PcapHelper::DLT_IEEE802_11_RADIO,
                     WifiPhyHelper::PcapCaptureType::PCAP_PER_DEVICE,
                     device),
                 0)
#else
          m_file(PcapHelper().CreateFile(path, std::ios::out, PcapHelper::DLT_IEEE802_11_RADIO))
#endif
    {
    }

    void OnReceived(Ptr<const Packet> packet,
                    uint16_t frequencyMhz,
                    WifiTxVector txVector,
                    MpduInfo mpdu,
                    SignalNoiseDbm signal,
                    uint16_t station)
    {
        Write(Writers::PcapSniffRxEvent, packet, frequencyMhz, txVector, mpdu, signal, station);
    }

    void OnSending(Ptr<const Packet> packet,
                   uint16_t frequencyMhz,
                   WifiTxVector txVector,
                   MpduInfo mpdu,
                   uint16_t station)
    {
        m_onAir.emplace_back([this, packet, frequencyMhz, txVector, mpdu, station] {
            Write(Writers::PcapSniffTxEvent, packet, frequencyMhz, txVector, mpdu, station);
        });
    }

    void OnSent(Ptr<const Packet>)
    {
        for (const auto& write : std::exchange(m_onAir, {}))
        {
            write();
        }
    }

  private:
    struct Writers : WifiPhyHelper
    {
        using WifiPhyHelper::PcapSniffRxEvent;
        using WifiPhyHelper::PcapSniffTxEvent;
    };

    template <typename Writer, typename... Frame>
    void Write(Writer writer, const Frame&... frame) const
    {
        std::apply([&](const auto&... file) { writer(file..., frame...); }, m_file);
    }

    Mender m_mender; ///< before the file, so that it acts when that has been closed

    /// The arguments by which those writers know a file.
#if POLICING_NS3_RELEASE >= 43
    std::tuple<std::shared_ptr<WifiPhyHelper::PcapFilesInfo>, uint8_t> m_file;
#else
    std::tuple<Ptr<PcapFileWrapper>> m_file;
#endif
    std::vector<std::function<void()>> m_onAir;
};

} // namespace

void
Capture(const Network& network, const std::filesystem::path& first)
{
    for (std::size_t ap = 0; ap < network.aps.size(); ++ap)
    {
        const Ptr<WifiNetDevice> device = network.aps[ap].device;
        for (const uint8_t link : network.aps[ap].links)
        {
            const std::string name =
                first.stem().string() + (ap > 0 ? fmt::format("-ap{}", ap + 1) : "") +
                (link > 0 ? fmt::format("-link{}", link) : "") + first.extension().string();
            const auto sniffer =
                Create<Sniffer>(ap == 0 && link == 0 ? first : first.parent_path() / name, device);
            const Ptr<WifiPhy> phy = device->GetPhy(link);
            phy->TraceConnectWithoutContext("MonitorSnifferRx",
                                            MakeCallback(&Sniffer::OnReceived, sniffer));
            phy->TraceConnectWithoutContext("MonitorSnifferTx",
                                            MakeCallback(&Sniffer::OnSending, sniffer));
            phy->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Sniffer::OnSent, sniffer));
        }
    }
}

} // namespace ns3::policing::full
