#include "core/tables/project_json.h"
#include "tests/fuzz/fuzzing.h"

using namespace chirpscope;
using namespace chirpscope::test;

/// Any bytes are refused with an Error, or give a project that saves and loads unchanged.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const QString folder = "/field/season";
    Project project;
    try {
        project = parseProject(inputBytes(data, size), folder).project;
    } catch (const Error&) {
        return 0;
    }
    const QByteArray saved = projectJson(project, folder);
    require(projectJson(parseProject(saved, folder).project, folder) == saved,
            "a second save equals the first");
    return 0;
}
