#include "app/cli/commands.h"
#include "core/base/error.h"
#include "core/demo/demo_files.h"

namespace chirpscope::cli {

bool demo(const Arguments& arguments, Console& /*console*/) {
    if (!arguments.outputPath().endsWith(".wav", Qt::CaseInsensitive)) {
        throw SettingError("-o: the name must end in .wav.");
    }
    writeDemo(arguments.outputPath());
    return true;
}

} // namespace chirpscope::cli
