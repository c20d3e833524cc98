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
MacTap::Intercept(void (FrameExchangeManager::*)(Psdu, Signal, TxVector, Status))
{
    m_mac->GetWifiPhy()->SetReceiveOkCallback(
        MakeCallback(&MacTap::Receive<Psdu, Signal, TxVector, Status>, this));
}

template <typename Psdu, typename Signal, typename TxVector, typename Status>
void
MacTap::Receive(Psdu psdu, Signal signal, TxVector txVector, Status perMpduStatus)
{
    if (!m_manager || !m_hooks.admit({*psdu, txVector, !perMpduStatus.empty(), signal.rssi}))
    {
        return;
    }
    if (const WifiMacHeader& header = psdu->GetHeader(0);
        perMpduStatus.empty() && header.IsQosData() && header.GetAddr1() == m_mac->GetAddress())
    {
        compat::BlockAckAgreements::Confirm(*m_manager, header);
    }
    m_manager->Receive(psdu,
                       signal,
                       std::forward<TxVector>(txVector),
                       std::forward<Status>(perMpduStatus));
    if (m_hooks.admitted)
    {
        m_hooks.admitted(*psdu);
    }
}

void
MacTap::DoInitialize()
{
    m_manager = m_mac->GetFrameExchangeManager();
    compat::DeferExpiry(*m_mac);
    m_hooks.start();
    Intercept(&FrameExchangeManager::Receive);
    Object::DoInitialize();
}

void
MacTap::DoDispose()
{
    m_hooks.stop();
    m_manager = nullptr;
    Object::DoDispose();
}

} // namespace ns3::policing
