// SPDX-License-Identifier: GPL-2.0-only

#include "policing-mac-tap.h"

namespace ns3::policing
{

NS_OBJECT_ENSURE_REGISTERED(MacTap);

TypeId
MacTap::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::policing::MacTap").SetParent<Object>().SetGroupName("WifiPolicing");
    return tid;
}

void
MacTap::Install(compat::Mac& mac, Hooks hooks)
{
    const auto tap = CreateObject<MacTap>();
    tap->m_mac = &mac;
    tap->m_hooks = std::move(hooks);
    mac.AggregateObject(tap);
}

template <typename Psdu, typename Signal, typename TxVector, typename Status>
void
MacTap::Line::Intercept(void (FrameExchangeManager::*)(Psdu, Signal, TxVector, Status))
{
    if (const Ptr<WifiPhy> phy = compat::PhyOf(*tap.m_mac, compat::LinkOf(*tap.m_mac, *manager)))
    {
        phy->SetReceiveOkCallback(
            MakeCallback(&Line::Receive<Psdu, Signal, TxVector, Status>, this));
    }
}

template <typename Psdu, typename Signal, typename TxVector, typename Status>
void
MacTap::Line::Receive(Psdu psdu, Signal signal, TxVector txVector, Status perMpduStatus)
{
    if (!manager || compat::WouldAnswerUnderNav(*tap.m_mac, psdu->GetHeader(0)))
    {
        return;
    }
    const uint8_t link = compat::LinkOf(*tap.m_mac, *manager);
    const Reception reception{*psdu, txVector, !perMpduStatus.empty(), signal.rssi, link};
    if (!tap.m_hooks.admit(reception) ||
        (psdu->GetHeader(0).IsAction() &&
         !compat::BlockAckAgreements::KeepFresh(*tap.m_mac, *psdu, link)))
    {
        return;
    }
    if (psdu->GetNMpdus() == 1 && psdu->GetHeader(0).HasData() && tap.m_hooks.discards &&
        tap.m_hooks.discards(reception))
    {
        if (!reception.endsPpdu)
        {
            return; // the Block Ack will lack it, so its sender keeps it
        }
        // An AP acknowledges a frame that is not for the distribution system, and drops it.
        WifiMacHeader header = psdu->GetHeader(0);
        header.SetDsNotTo();
        psdu =
            Create<WifiPsdu>(Create<compat::Mpdu>(psdu->GetPayload(0), header), psdu->IsSingle());
    }
    if (const WifiMacHeader& header = psdu->GetHeader(0);
        perMpduStatus.empty() && header.IsQosData() && header.GetAddr1() == tap.m_mac->GetAddress())
    {
        compat::BlockAckAgreements::Confirm(*manager, header);
    }
    manager->Receive(psdu,
                     signal,
                     std::forward<TxVector>(txVector),
                     std::forward<Status>(perMpduStatus));
    if (tap.m_hooks.admitted)
    {
        tap.m_hooks.admitted(*psdu);
    }
}

void
MacTap::Intercept()
{
    for (Line& line : m_lines)
    {
        line.Intercept(&FrameExchangeManager::Receive);
    }
}

void
MacTap::DoInitialize()
{
    for (const uint8_t link : compat::LinksOf(*m_mac))
    {
        m_lines.push_back({*this, compat::ManagerOf(*m_mac, link)});
    }
    compat::DeferExpiry(*m_mac);
    m_hooks.start();
    Intercept();
    compat::WatchRadios(*m_mac, [this] { Intercept(); });
    Object::DoInitialize();
}

void
MacTap::DoDispose()
{
    m_hooks.stop();
    for (Line& line : m_lines)
    {
        line.manager = nullptr;
    }
    Object::DoDispose();
}

} // namespace ns3::policing
