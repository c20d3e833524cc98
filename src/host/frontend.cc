// SPDX-License-Identifier: GPL-2.0-only

#include "host/frontend.h"

#include "host/platform.h"
#include "host/process.h"

#include <fmt/format.h>
#include <unistd.h>
#include <utility>

namespace ns3::policing
{
namespace
{

thread_local Frontend* g_frontend = nullptr;

} // namespace

Frontend::Scope::Scope(Frontend& frontend)
    : m_outer(std::exchange(g_frontend, &frontend))
{
}

Frontend::Scope::~Scope()
{
    g_frontend = m_outer;
}

Frontend&
Frontend::Current()
{
    static Frontend terminal;
    return g_frontend != nullptr ? *g_frontend : terminal;
}

void
Frontend::Print(const std::string& text)
{
    fmt::print("{}", text);
}

void
Frontend::Warn(const std::string& message)
{
    fmt::print(stderr, "warning: {}\n", message);
}

bool
Frontend::ShowsProgress() const
{
    return isatty(STDERR_FILENO) != 0;
}

void
Frontend::ShowProgress(const std::string& line)
{
    std::fprintf(stderr, "\r%s\x1B[K", line.c_str());
}

void
Frontend::EraseProgress() noexcept
{
    std::fputs("\r\x1B[K", stderr);
}

std::string
Frontend::AskWorker(const std::string& request)
{
    return Ask(OwnProgram(), {WORKER_COMMAND}, request);
}

} // namespace ns3::policing
