// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_READ_ANYTHING_H
#define WIFI_POLICING_READ_ANYTHING_H

#include "scenario/reader.h"
#include "scenario/writer.h"
#include "sweep/grid.h"

namespace ns3::policing::test
{

/**
 * Reads bytes as a file, followed by a --set after each 0x01.
 * @throws anything but an InputError, and std::logic_error if a scenario does not read back
 */
inline void
ReadAnything(const std::string& input)
{
    std::string canonical;
    try
    {
        std::size_t end = input.find('\x01');
        Document document = Document::Parse(input.substr(0, end), "fuzz");
        while (end != std::string::npos)
        {
            const std::size_t start = end + 1;
            end = input.find('\x01', start);
            document.Override(input.substr(start, end - start));
        }
        Warnings warnings;
        const Grid grid(document, warnings);
        canonical = CanonicalToml(grid.ScenarioAt(grid.Size() - 1, warnings));
    }
    catch (const InputError&)
    {
        return;
    }
    if (CanonicalToml(ParseScenario(canonical)) != canonical)
    {
        throw std::logic_error("this does not read back as itself:\n" + canonical);
    }
}

} // namespace ns3::policing::test

#endif // WIFI_POLICING_READ_ANYTHING_H
