// SPDX-License-Identifier: GPL-2.0-only

#include "cli/command-line.h"
#include "host/data-folder.h"
#include "host/frontend.h"
#include "host/platform.h"
#include "host/version.h"
#include "input/input-error.h"
#include "python/bindings.h"
#include "sweep/worker.h"

namespace ns3::policing::python
{
namespace
{

using namespace nb::literals;
using Listener = std::function<void(const std::string&)>;
using Worker = std::function<std::optional<std::string>(const std::string&)>;

/// Python has an exception of its own to raise. This one is no std::exception, so that a sweep does
/// not take it for the failure of one run.
struct Abandoned
{
};

struct PythonFrontend : Frontend
{
    void Print(const std::string& text) override
    {
        printed += text;
    }

    void Warn(const std::string& message) override
    {
        warn(message);
    }

    bool ShowsProgress() const override
    {
        return true; // that is also when Python looks for a Ctrl-C
    }

    void ShowProgress(const std::string& line) override
    {
        showProgress(line);
    }

    void EraseProgress() noexcept override
    {
    }

    bool PrefersWorkers() const override
    {
        return true; // threads would take turns at a Python detector
    }

    std::string AskWorker(const std::string& request) override
    {
        const std::optional<std::string> answer = worker(request);
        return answer ? *answer : throw Abandoned();
    }

    std::string VersionOf(const std::string& name) const override
    {
        const auto found = versions.find(name);
        return found == versions.end() ? "" : found->second;
    }

    std::string printed;
    Listener warn;
    Listener showProgress;
    Worker worker;
    std::map<std::string, std::string> versions;
};

std::string
Command(std::vector<std::string> words,
        Listener warn,
        Listener showProgress,
        Worker worker,
        std::map<std::string, std::string> versions)
{
    PythonFrontend frontend;
    frontend.warn = std::move(warn);
    frontend.showProgress = std::move(showProgress);
    frontend.worker = std::move(worker);
    frontend.versions = std::move(versions);
    const Frontend::Scope scope(frontend);

    words.insert(words.begin(), "wifi-policing");
    std::vector<char*> argv(words.size());
    std::transform(words.begin(), words.end(), argv.begin(), [](auto& word) {
        return word.data();
    });
    const nb::gil_scoped_release release;
    try
    {
        const int status = ExecuteCommand(static_cast<int>(argv.size()), argv.data());
        if (status != 0)
        {
            const std::string message = words[1] + " failed, and has said why on standard error";
            status == 2 ? throw InputError(message) : throw std::runtime_error(message);
        }
    }
    catch (const Abandoned&)
    {
        return "";
    }
    return frontend.printed;
}

} // namespace

void
BindCommand(nb::module_& module)
{
    nb::exception<InputError>(module, "InputError", PyExc_ValueError).doc() =
        "Bad input. It has the message that the command would print.";
    module.def("command",
               Command,
               "words"_a,
               "warn"_a,
               "show_progress"_a,
               "worker"_a,
               "versions"_a,
               "Runs a subcommand, and returns its result. It stops if `worker` returns None.");
    module.def("serve",
               Serve,
               "request"_a,
               nb::call_guard<nb::gil_scoped_release>(),
               "Answers what `command` asks of its worker.");
    module.def("available_cores", AvailableCores);
    module.def("die_with_parent", DieWithParent);
    module.def("data_folder", [] { return DataFolder().string(); });
    module.def("version", ProgramVersion);
}

} // namespace ns3::policing::python
