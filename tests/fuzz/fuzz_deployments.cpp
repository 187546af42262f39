#include "core/document/sites.h"
#include "core/tables/deployment_cells.h"
#include "core/tables/deployment_file.h"
#include "core/tables/project_clocks.h"
#include "tests/fuzz/fuzzing.h"

#include <cmath>

using namespace chirpscope;
using namespace chirpscope::test;

/// Any bytes are refused with an Error, or give deployments that make sense, read back from their
/// own cells, and can correct the clocks of the folders that they name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Project project;
    try {
        project.deployments = parseDeployments(inputBytes(data, size)).rows;
    } catch (const Error&) {
        return 0;
    }
    for (const Deployment& row : project.deployments) {
        require(std::abs(row.latitude.value_or(0)) <= 90, "a latitude is on the Earth");
        require(std::abs(row.longitude.value_or(0)) <= 180, "a longitude is on the Earth");
        Deployment again = row;
        for (const QString& heading : deploymentHeadings()) {
            setDeploymentCell(again, heading, deploymentCell(row, heading));
        }
        require(again == row, "the cells come back");
        project.recordings.push_back({.path = "/study/" + row.folder + "/a.wav"});
    }
    const Sites sites(project);
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        const auto start = clockCorrectionOf(project, sites, index).startOf("2024-05-03T21:00:00");
        require(start && ClockTime::parse(start->text()), "a corrected time is a time");
    }
    return 0;
}
