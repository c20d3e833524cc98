// SPDX-License-Identifier: GPL-2.0-only

#include "engine/ns3/flow.h"

#include "engine/arrivals.h"
#include "engine/ns3/radios.h"

#include "ns3/inet-socket-address.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/policing-frames.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/uinteger.h"

namespace ns3::policing::full
{
namespace
{

/// What both transports share: the two ends, and a sink that counts.
class SocketFlow : public Flow
{
  public:
    SocketFlow(const Group& group,
               std::size_t flow,
               Network& network,
               std::size_t station,
               const char* factory)
        : m_group(group),
          m_category(group.Categories()[flow]),
          m_factory(TypeId::LookupByName(factory)),
          m_sender(group.direction == Direction::UP ? network.stations[station]
                                                    : network.ApOf(station)),
          m_receiver(group.direction == Direction::UP ? network.ApOf(station)
                                                      : network.stations[station]),
          m_destination(m_receiver.address,
                        static_cast<uint16_t>(FIRST_PORT + station + flow * layout::MAX_STATIONS))
    {
        compat::SetTypeOfService<Socket>(nullptr, m_destination, TypeOfService());
        m_sink = StaticCast<PacketSink>(
            PacketSinkHelper(factory, m_destination).Install(m_receiver.device->GetNode()).Get(0));
        m_random->SetStream(network.nextStream++);
    }

    uint64_t DeliveredBytes() const override
    {
        return m_sink->GetTotalRx();
    }

  protected:
    static constexpr std::size_t FIRST_PORT = 20000;

    /// What ns-3 maps to its access category.
    uint8_t TypeOfService() const
    {
        return std::array<uint8_t, 4>{0x00, 0x28, 0xB8, 0xC0}.at(
            static_cast<std::size_t>(m_category));
    }

    void OpenSocket()
    {
        m_socket = Socket::CreateSocket(m_sender.device->GetNode(), m_factory);
        m_socket->Bind();
        compat::SetTypeOfService(PeekPointer(m_socket), m_destination, TypeOfService());
    }

    const Group& m_group;
    AccessCategory m_category;
    TypeId m_factory;
    Host m_sender;
    Host m_receiver;
    InetSocketAddress m_destination;
    Ptr<UniformRandomVariable> m_random{CreateObject<UniformRandomVariable>()};
    Ptr<PacketSink> m_sink;
    Ptr<Socket> m_socket;
    EventId m_next;
};

/// UDP that watches the MAC's queue, so that no packet is built only to be dropped from it.
class UdpFlow : public SocketFlow
{
  public:
    UdpFlow(const Scenario& scenario,
            const Group& group,
            std::size_t flow,
            Network& network,
            std::size_t station)
        : SocketFlow(group, flow, network, station, "ns3::UdpSocketFactory"),
          m_arrivals(group, [this] { return m_random->GetValue(); }),
          m_receiverMac(m_receiver.device->GetMac()->GetAddress()),
          m_backlog(BacklogUnder(*scenario.standard))
    {
        OpenSocket();
        m_socket->Connect(m_destination);
        const Ptr<WifiMacQueue> queue =
            TxopFor(*m_sender.device->GetMac(), ToAcIndex(m_category))->GetWifiMacQueue();
        queue->TraceConnectWithoutContext("Enqueue", MakeCallback(&UdpFlow::OnEnqueue, this));
        queue->TraceConnectWithoutContext("Dequeue", MakeCallback(&UdpFlow::OnDequeue, this));
    }

    void Start() override
    {
        m_saturating = m_group.traffic == Traffic::SATURATED;
        if (m_saturating)
        {
            TopUp();
        }
        else if (HasArrivals(m_group.traffic))
        {
            ScheduleArrival(m_arrivals.First(Simulator::Now().GetSeconds()));
        }
    }

    void Stop() override
    {
        m_saturating = false;
        m_next.Cancel();
    }

  private:
    bool IsOurs(const WifiMpdu& mpdu) const
    {
        return mpdu.GetHeader().HasData() && IsSameNode(mpdu.GetHeader().GetAddr1(), m_receiverMac);
    }

    void OnEnqueue(Ptr<const WifiMpdu> mpdu)
    {
        m_queued += IsOurs(*mpdu) ? 1 : 0;
    }

    void OnDequeue(Ptr<const WifiMpdu> mpdu)
    {
        if (!IsOurs(*mpdu))
        {
            return;
        }
        --m_queued;
        if (m_saturating && m_next.IsExpired())
        {
            m_next = Simulator::ScheduleNow(&UdpFlow::TopUp, this);
        }
    }

    void TopUp()
    {
        for (uint32_t queued = m_queued; queued < m_backlog; ++queued)
        {
            m_socket->Send(Create<Packet>(m_group.payloadBytes));
        }
    }

    void ScheduleArrival(double timeS)
    {
        const Time delay = std::max(Seconds(timeS) - Simulator::Now(), Time());
        m_next = Simulator::Schedule(delay, &UdpFlow::Arrive, this);
    }

    void Arrive()
    {
        if (m_queued < QUEUE_LIMIT)
        {
            m_socket->Send(Create<Packet>(m_group.payloadBytes));
        }
        ScheduleArrival(m_arrivals.Next());
    }

    Arrivals m_arrivals;
    Mac48Address m_receiverMac;
    uint32_t m_backlog;
    uint32_t m_queued{0};
    bool m_saturating{false};
};

/// One endless TCP transfer, or for web traffic one connection a file with pauses between.
class TcpFlow : public SocketFlow
{
  public:
    TcpFlow(const Group& group, std::size_t flow, Network& network, std::size_t station)
        : SocketFlow(group, flow, network, station, "ns3::TcpSocketFactory")
    {
    }

    void Start() override
    {
        m_unsent = m_group.traffic == Traffic::WEB ? static_cast<uint64_t>(m_group.fileBytes)
                                                   : std::numeric_limits<uint64_t>::max();
        OpenSocket();
        m_socket->SetAttribute("SegmentSize", UintegerValue(m_group.payloadBytes));
        m_emptyBuffer = m_socket->GetTxAvailable();
        m_socket->SetSendCallback(MakeCallback(&TcpFlow::Fill, this));
        // A connection that policing starves to death is opened again, as a user would.
        const auto reopen = MakeCallback(&TcpFlow::Reopen, this);
        m_socket->SetConnectCallback(MakeNullCallback<void, Ptr<Socket>>(), reopen);
        m_socket->SetCloseCallbacks(MakeNullCallback<void, Ptr<Socket>>(), reopen);
        m_socket->Connect(m_destination);
    }

    void Stop() override
    {
        m_next.Cancel();
        if (const Ptr<Socket> socket = std::exchange(m_socket, nullptr))
        {
            Simulator::ScheduleNow([socket] { socket->Close(); });
        }
    }

  private:
    void Fill(Ptr<Socket> socket, uint32_t)
    {
        if (socket != m_socket)
        {
            return;
        }
        if (m_unsent == 0 && socket->GetTxAvailable() == m_emptyBuffer)
        {
            StartAfter(Seconds(-m_group.offTimeS * std::log(1 - m_random->GetValue())));
            return;
        }
        const auto size =
            static_cast<uint32_t>(std::min<uint64_t>(m_unsent, socket->GetTxAvailable()));
        if ((size >= m_group.payloadBytes || size == m_unsent) && size > 0 &&
            socket->Send(Create<Packet>(size)) > 0)
        {
            m_unsent -= size;
        }
    }

    void Reopen(Ptr<Socket> socket)
    {
        if (socket == m_socket)
        {
            m_socket = nullptr;
            StartAfter(Seconds(1));
        }
    }

    void StartAfter(const Time& pause)
    {
        Stop();
        m_next = Simulator::Schedule(pause, &TcpFlow::Start, this);
    }

    uint64_t m_unsent{0};
    uint32_t m_emptyBuffer{0};
};

/// A station's flows, one in each of its access categories.
class Flows : public Flow
{
  public:
    Flows(const Scenario& scenario, const Group& group, Network& network, std::size_t station)
    {
        for (std::size_t flow = 0; flow < group.Categories().size(); ++flow)
        {
            if (group.traffic == Traffic::TCP || group.traffic == Traffic::WEB)
            {
                m_flows.push_back(std::make_unique<TcpFlow>(group, flow, network, station));
            }
            else
            {
                m_flows.push_back(
                    std::make_unique<UdpFlow>(scenario, group, flow, network, station));
            }
        }
    }

    void Start() override
    {
        std::for_each(m_flows.begin(), m_flows.end(), std::mem_fn(&Flow::Start));
    }

    void Stop() override
    {
        std::for_each(m_flows.begin(), m_flows.end(), std::mem_fn(&Flow::Stop));
    }

    uint64_t DeliveredBytes() const override
    {
        uint64_t bytes = 0;
        for (const auto& flow : m_flows)
        {
            bytes += flow->DeliveredBytes();
        }
        return bytes;
    }

  private:
    std::vector<std::unique_ptr<Flow>> m_flows;
};

} // namespace

std::unique_ptr<Flow>
MakeFlow(const Scenario& scenario, const Group& group, Network& network, std::size_t station)
{
    return std::make_unique<Flows>(scenario, group, network, station);
}

} // namespace ns3::policing::full
