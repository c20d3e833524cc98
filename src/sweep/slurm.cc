// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/slurm.h"

#include "host/data-folder.h"
#include "result/output-file.h"

namespace ns3::policing
{

int
SubmitToSlurm(const Sweep& sweep,
              const Engine& engine,
              const std::filesystem::path& out,
              const SlurmRequest& request)
{
    return SubmitToSlurm({"sweep"}, sweep.ResolvedToml(engine), out, request);
}

int
SubmitToSlurm(const std::vector<std::string>& command,
              const std::string& toml,
              const std::filesystem::path& out,
              const SlurmRequest& request)
{
    namespace fs = std::filesystem;
    // The jobs start later, and must not see edits that are made to the file meanwhile.
    const fs::path folder = fs::absolute(out);
    const fs::path copy = folder / "slurm" / (UniqueName() + ".toml");
    MakeFolder(copy.parent_path());
    WriteFile(copy, toml);

    const fs::path program = OwnProgram();
    std::vector<std::string> words{std::to_string(request.shards), copy.parent_path()};
    words.insert(words.end(), request.sbatchOptions.begin(), request.sbatchOptions.end());
    words.insert(words.end(), {"--", program.has_parent_path() ? fs::canonical(program) : program});
    words.insert(words.end(), command.begin(), command.end());
    words.insert(words.end(), {copy, "--out", folder});
    if (request.redoPartial)
    {
        words.emplace_back("--complete");
    }
    return Execute(DataFolder() / "scripts" / "submit-slurm", words);
}

} // namespace ns3::policing
