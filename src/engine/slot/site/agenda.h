// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SITE_AGENDA_H
#define WIFI_POLICING_SITE_AGENDA_H

#include "engine/slot/backoff-wheel.h"

#include <algorithm>

namespace ns3::policing::slot::site
{

/// Later than any run lasts, and yet safe to add to.
constexpr int64_t NO_TIME = int64_t{1} << 48;

/// When each node acts next, and which is first. Many times are set for each that is taken.
class Agenda
{
  public:
    struct Entry
    {
        int64_t timeUs;
        NodeId id;
        bool endsFrame;
    };

    explicit Agenda(std::size_t nodes)
        : m_keys(nodes, KeyOf(NO_TIME, 0, false))
    {
        if (nodes > FEW)
        {
            const std::size_t blocks = (nodes + BLOCK - 1) / BLOCK;
            m_keys.resize(blocks * BLOCK, m_keys.front());
            m_tree.resize(2 * blocks, m_keys.front());
            m_isStale.resize(blocks);
        }
    }

    /// @param endsFrame such entries come before others of the same time
    void Set(NodeId id, int64_t timeUs, bool endsFrame = false)
    {
        m_keys[id] = KeyOf(timeUs, id, endsFrame);
        if (!m_tree.empty() && m_isStale[id / BLOCK] == 0)
        {
            MarkStale(id / BLOCK);
        }
    }

    int64_t TimeOf(NodeId id) const
    {
        return m_keys[id] >> (ID_BITS + 1);
    }

    Entry First()
    {
        const int64_t key = m_tree.empty() ? Least(m_keys.data(), m_keys.size()) : LeastOfTree();
        return {key >> (ID_BITS + 1),
                static_cast<NodeId>(key & ((1 << ID_BITS) - 1)),
                (key >> ID_BITS & 1) == 0};
    }

  private:
    static constexpr int ID_BITS = 12;
    static constexpr std::size_t FEW = 64; ///< so many are scanned faster than they are sorted
    static constexpr std::size_t BLOCK = 16;

    static int64_t KeyOf(int64_t timeUs, NodeId id, bool endsFrame)
    {
        return (2 * timeUs + (endsFrame ? 0 : 1)) << ID_BITS | id;
    }

    static int64_t Least(const int64_t* keys, std::size_t count)
    {
        // From both ends at once, since each comparison waits for the one before.
        int64_t low = keys[0];
        int64_t high = keys[count - 1];
        for (std::size_t i = 1; 2 * i < count; ++i)
        {
            low = std::min(low, keys[i]);
            high = std::min(high, keys[count - 1 - i]);
        }
        return std::min(low, high);
    }

    [[gnu::noinline]] void MarkStale(std::size_t block)
    {
        m_isStale[block] = 1;
        m_stale.push_back(block);
    }

    [[gnu::noinline]] int64_t LeastOfTree()
    {
        for (const std::size_t block : m_stale)
        {
            m_isStale[block] = 0;
            std::size_t place = m_isStale.size() + block;
            m_tree[place] = Least(&m_keys[block * BLOCK], BLOCK);
            for (; place > 1; place /= 2)
            {
                m_tree[place / 2] = std::min(m_tree[place], m_tree[place ^ 1]);
            }
        }
        m_stale.clear();
        return m_tree[1];
    }

    std::vector<int64_t> m_keys;
    std::vector<int64_t> m_tree; ///< a tournament among blocks of keys; empty for few nodes
    std::vector<uint32_t> m_isStale;
    std::vector<std::size_t> m_stale;
};

} // namespace ns3::policing::slot::site

#endif // WIFI_POLICING_SITE_AGENDA_H
