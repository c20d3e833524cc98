// SPDX-License-Identifier: GPL-2.0-only

#include "policing-shared-memory.h"

#include <stdexcept>
#include <string>

namespace ns3::policing
{
namespace
{

template <typename Octets, typename Words>
void
Pack(const Octets& octets, Words& words)
{
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        words[i] = static_cast<Word>(octets[2 * i] | (octets[2 * i + 1] << 8));
    }
}

template <typename Words, typename Octets>
void
Unpack(const Words& words, Octets& octets)
{
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        octets[2 * i] = static_cast<uint8_t>(words[i]);
        octets[2 * i + 1] = static_cast<uint8_t>(words[i] >> 8);
    }
}

} // namespace

StationAddress
AddressFromOctets(const std::array<uint8_t, 6>& octets)
{
    StationAddress address{};
    Pack(octets, address);
    return address;
}

std::array<uint8_t, 6>
OctetsFromAddress(const StationAddress& address)
{
    std::array<uint8_t, 6> octets{};
    Unpack(address, octets);
    return octets;
}

SharedMemory::SharedMemory(std::size_t bytes)
{
    if (bytes % 2 != 0 || bytes < layout::CARD_BYTES || bytes > layout::LARGE_BYTES)
    {
        throw std::invalid_argument("a shared memory has an even number of bytes from 4096 to "
                                    "65536, not " +
                                    std::to_string(bytes));
    }
    m_words.resize(bytes / 2);
}

SharedMemory
SharedMemory::FromImage(const std::vector<uint8_t>& image)
{
    SharedMemory memory(image.size());
    Pack(image, memory.m_words);
    return memory;
}

void
SharedMemory::Enlarge()
{
    m_words.resize(layout::LARGE_BYTES / 2);
}

std::vector<uint8_t>
SharedMemory::Image() const
{
    std::vector<uint8_t> image(Bytes());
    Unpack(m_words, image);
    return image;
}

} // namespace ns3::policing
