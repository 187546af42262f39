#include "app/cli/places.h"

#include "core/audio/time_zone.h"
#include "core/base/error.h"
#include "core/tables/deployment_file.h"

namespace chirpscope::cli {

std::vector<Option> withPlaceOptions(std::vector<Option> options) {
    options.push_back({"--time-zone", "ZONE",
                       "The zone of dates, hours and clock times, such as +10:00 or "
                       "Australia/Brisbane. A clock that states none is taken to be in it"});
    options.push_back(inputOption("--deployments", "FILE",
                                  "A table with a row for each folder of recordings: folder, and "
                                  "any of site, latitude, longitude, time_zone, clock_zone, "
                                  "clock_offset_s and your own columns"));
    return options;
}

void readPlaces(Arguments& arguments, Console& console) {
    if (arguments.has("--time-zone")) {
        try {
            arguments.options["--time-zone"] = {
                TimeZone(arguments.text("--time-zone")).name().toStdString()};
        } catch (const SettingError& error) {
            throw SettingError(std::string("--time-zone: ") + error.what());
        }
    }
    if (arguments.has("--deployments")) {
        const QString path = arguments.text("--deployments");
        DeploymentTable table = readDeployments(path, arguments.text("--encoding"));
        console.warn(path, table.warnings);
        arguments.deployments = std::move(table.rows);
    }
}

void applyPlaces(const Arguments& arguments, Project& project) {
    if (arguments.has("--time-zone")) {
        project.timeZone = arguments.text("--time-zone");
    }
    if (arguments.has("--deployments")) {
        project.deployments = arguments.deployments;
    }
}

} // namespace chirpscope::cli
