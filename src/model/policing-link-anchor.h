// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_LINK_ANCHOR_H
#define POLICING_LINK_ANCHOR_H

namespace ns3::policing
{

/// Defined in the module's library.
int LinkAnchor();

/**
 * A script may name the MACs only in strings, and a linker with --as-needed would then drop the
 * library. This makes each file that includes one of their headers refer to it.
 */
[[maybe_unused]] static const int g_linkAnchor = LinkAnchor();

} // namespace ns3::policing

#endif // POLICING_LINK_ANCHOR_H
