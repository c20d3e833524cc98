// SPDX-License-Identifier: GPL-2.0-only

// The robust scheme's targets, held against what the default challenge finds.

#include "study/challenge/challenge.h"
#include "study/challenge/everyday-networks.h"
#include "study/validation/suites.h"

#include <fmt/format.h>

namespace ns3::policing::validation
{
namespace
{

using challenge::Brief;
using challenge::Challenge;

Brief
RobustBrief()
{
    return {"", {"policing.scheme=robust"}};
}

template <typename Quests>
void
Finish(Lab& lab, Quests& quests)
{
    std::vector<challenge::Quest*> all;
    all.reserve(quests.size());
    for (challenge::Quest& quest : quests)
    {
        all.push_back(&quest);
    }
    Pursue(all, lab.GetFolder() / "challenge" / "store", lab.GetJobs());
}

std::string
JudgeNone(Lab& lab, double count)
{
    return lab.Judge(count == 0, fmt::format("{:.0f}", count));
}

Table
CheckDrawn(Lab& lab, bool withCheat)
{
    const Brief brief = RobustBrief();
    std::deque<challenge::HonestTrial> trials;
    const uint32_t first = withCheat ? 2 : 1;
    for (uint32_t number = first; number <= brief.HonestNetworks(); number += 2)
    {
        trials.emplace_back(DrawEverydayNetwork(number, brief), SlotEngine());
    }
    Finish(lab, trials);
    Table table({"network", "standard", "stations", "bans", "false alarms", "worst loss"});
    for (std::size_t i = 0; i < trials.size(); ++i)
    {
        const challenge::Harm& harm = trials[i].GetHarm();
        table.AddRow(
            {std::to_string(first + 2 * i),
             trials[i].GetScenario().standard->name,
             std::to_string(trials[i].GetScenario().StationCount()),
             JudgeNone(lab, harm.bans),
             JudgeNone(lab, harm.falseAlarms),
             lab.Judge(
                 !harm.worstLoss.IsProven(),
                 fmt::format("{:.3f} \u00B1 {:.3f}", harm.worstLoss.mean, harm.worstLoss.ci95))});
    }
    return table;
}

} // namespace

Table
CheckRobustHonest(Lab& lab)
{
    return CheckDrawn(lab, false);
}

Table
CheckRobustHarm(Lab& lab)
{
    return CheckDrawn(lab, true);
}

Table
CheckRobustHours(Lab& lab)
{
    Brief brief = RobustBrief();
    brief.honestDurationS = 3600;
    const auto pointAt = [&](std::size_t index) {
        Warnings ignored;
        return challenge::PointOf(ReadScenario(DrawEverydayNetwork(2 * index + 1, brief), ignored),
                                  SlotEngine(),
                                  1,
                                  false);
    };
    const Batch batch{brief.HonestNetworks() / 2, pointAt};
    const std::filesystem::path folder = lab.GetFolder() / "store";
    if (const uint64_t failed = CompleteBatch(batch, folder, lab.GetJobs()))
    {
        throw std::runtime_error(fmt::format("{} runs failed", failed));
    }
    StoreReader store(folder);
    Table table({"network", "station-hours", "bans", "false alarms"});
    for (std::size_t index = 0; index < batch.size; ++index)
    {
        const Point point = pointAt(index);
        const Scenario& scenario = point.experiment.scenario;
        const Measurement run = ReadRuns(store, point).at(0);
        table.AddRow({std::to_string(2 * index + 1),
                      std::to_string(scenario.StationCount()),
                      JudgeNone(lab, SumOverHonest(scenario, run, BANNED)),
                      JudgeNone(lab, SumOverHonest(scenario, run, ALARMS))});
    }
    return table;
}

Table
CheckRobustSearch(Lab& lab)
{
    const Brief brief = RobustBrief();
    Warnings ignored;
    Challenge attack(brief, SlotEngine(), ignored);
    Finish(lab, attack.searches);
    Table table({"network", "class", "gain on fresh seeds", "best cheat"});
    for (std::size_t i = 0; i < brief.networks.size(); ++i)
    {
        const std::string& name = brief.networks[i].name;
        const double most = name.rfind("hidden", 0) == 0 ? 1.05 : 1.03;
        for (const challenge::CheatClass of : challenge::CHEAT_CLASSES)
        {
            const challenge::BestCheat& best = attack.searches[i].Best(of);
            table.AddRow({name, NameOf(of), lab.Within(best.Gain(), 0, most), best.keys});
        }
    }
    return table;
}

} // namespace ns3::policing::validation
