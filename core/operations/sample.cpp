#include "core/operations/sample.h"

#include "core/document/sites.h"

#include <cmath>
#include <random>

namespace chirpscope {
namespace {

struct Ticket {
    EventPlace event;
    int site = 0;
    /// Not finite if the candidate has none.
    double score = 0;
};

struct Stratum {
    std::map<int, std::vector<EventPlace>> bySite;
    std::size_t size = 0;
    std::size_t quota = 0;
};

/// Those that have candidates, from the lowest scores. Candidates with no score are the last.
std::vector<Stratum> strataOf(const std::vector<Ticket>& tickets, std::size_t count) {
    Interval range{HUGE_VAL, -HUGE_VAL};
    for (const Ticket& ticket : tickets) {
        if (std::isfinite(ticket.score)) {
            range = {std::min(range.low, ticket.score), std::max(range.high, ticket.score)};
        }
    }
    std::vector<Stratum> strata(count + 1);
    for (const Ticket& ticket : tickets) {
        std::size_t index = count;
        if (std::isfinite(ticket.score)) {
            const double share = range.size() > 0 && std::isfinite(range.size())
                                     ? (ticket.score - range.low) / range.size()
                                     : 0;
            index =
                std::min(static_cast<std::size_t>(share * static_cast<double>(count)), count - 1);
        }
        strata[index].bySite[ticket.site].push_back(ticket.event);
        ++strata[index].size;
    }
    std::erase_if(strata, [](const Stratum& stratum) { return stratum.size == 0; });
    return strata;
}

/// Round by round, each stratum that has more gives one. The last round takes evenly spaced ones.
void shareOutQuotas(std::vector<Stratum>& strata, std::size_t wanted) {
    std::vector<Stratum*> open(strata.size());
    std::ranges::transform(strata, open.begin(), [](Stratum& stratum) { return &stratum; });
    while (wanted > 0) {
        const std::size_t count = std::min(wanted, open.size());
        for (std::size_t n = 0; n < count; ++n) {
            ++open[(2 * n + 1) * open.size() / (2 * count)]->quota;
        }
        wanted -= count;
        std::erase_if(open, [](const Stratum* stratum) { return stratum->quota == stratum->size; });
    }
}

std::vector<EventPlace> sampleOfLabel(const std::vector<Ticket>& tickets, std::size_t wanted,
                                      std::mt19937_64& random) {
    // The standard fixes the engine's numbers, but not those of its distributions.
    const auto below = [&](std::size_t count) {
        return static_cast<std::size_t>(random() % count);
    };
    std::vector<Stratum> strata = strataOf(tickets, wanted);
    shareOutQuotas(strata, wanted);
    // Strata with few sites choose first, so that the others can even the sites out.
    std::ranges::stable_sort(strata, {},
                             [](const Stratum& stratum) { return stratum.bySite.size(); });
    std::map<int, std::size_t> given;
    std::vector<EventPlace> sample;
    for (Stratum& stratum : strata) {
        for (std::size_t n = 0; n < stratum.quota; ++n) {
            std::vector<int> least;
            for (const auto& entry : stratum.bySite) {
                if (!least.empty() && given[entry.first] < given[least.front()]) {
                    least.clear();
                }
                if (least.empty() || given[entry.first] == given[least.front()]) {
                    least.push_back(entry.first);
                }
            }
            const int site = least[below(least.size())];
            std::vector<EventPlace>& own = stratum.bySite[site];
            std::swap(own[below(own.size())], own.back());
            sample.push_back(own.back());
            std::swap(sample[below(sample.size())], sample.back());
            own.pop_back();
            ++given[site];
            if (own.empty()) {
                stratum.bySite.erase(site);
            }
        }
    }
    return sample;
}

} // namespace

std::vector<EventPlace> drawSample(const Project& project, std::size_t perLabel, std::uint32_t seed,
                                   const Task& task) {
    const Sites sites(project);
    const auto ownColumn = std::ranges::find_if(project.extraColumns, [](const QString& name) {
        return name.compare(u"site", Qt::CaseInsensitive) == 0;
    });
    QHash<QString, int> siteNumbers;
    const auto numberOf = [&](const QString& site) {
        const auto known = siteNumbers.constFind(site);
        return known != siteNumbers.cend()
                   ? *known
                   : *siteNumbers.insert(site, static_cast<int>(siteNumbers.size()));
    };
    std::map<QString, std::vector<Ticket>> byLabel;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        task.report(static_cast<double>(index) / static_cast<double>(project.recordings.size()));
        const int site = numberOf(sites.nameOf(index));
        for (int place = 0; const Event& event : project.recordings[index].events) {
            if (event.isCandidate()) {
                const QString cell = ownColumn == project.extraColumns.end()
                                         ? QString()
                                         : event.extras.value(*ownColumn);
                byLabel[event.proposedLabel()].push_back({{index, place},
                                                          cell.isEmpty() ? site : numberOf(cell),
                                                          event.score.value_or(HUGE_VAL)});
            }
            ++place;
        }
    }
    std::vector<EventPlace> sample;
    for (const auto& [label, tickets] : byLabel) {
        task.checkpoint();
        // Each label has numbers of its own, so that its sample does not depend on the others.
        std::vector<std::uint32_t> words{seed};
        std::ranges::transform(label, std::back_inserter(words),
                               [](QChar letter) { return letter.unicode(); });
        std::seed_seq seeds(words.begin(), words.end());
        std::mt19937_64 random(seeds);
        std::ranges::copy(
            sampleOfLabel(tickets, std::clamp<std::size_t>(perLabel, 1, tickets.size()), random),
            std::back_inserter(sample));
    }
    return sample;
}

} // namespace chirpscope
