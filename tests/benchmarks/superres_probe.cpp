// Prints the seconds that super-resolution takes in a program that is already running, as in a
// pane: from the samples to the picture, with no file written.
//
//   superres_probe FILE [--SETTING VALUE]...

#include "core/audio/recording.h"
#include "core/views/superres/superres_view.h"

#include <chrono>
#include <iostream>

using namespace chirpscope;

int main(int count, char** words) try {
    const std::vector<std::string> arguments(words + 1, words + count);
    const ViewMethod method = superresMethod();
    Settings settings;
    for (std::size_t i = 1; i < arguments.size(); i += 2) {
        const auto found =
            std::ranges::find(method.settings, arguments[i].substr(2), &Setting::key);
        settings.set(*method.settings.at(found - method.settings.begin()), arguments.at(i + 1));
    }
    const auto signal = Recording::open(QString::fromStdString(arguments.at(0)), {}).channel(1);
    constexpr int runs = 20;
    std::chrono::duration<double> best = std::chrono::hours(1);
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        method.compute({*signal, signal->bounds(), settings}, {.threads = hardwareThreads()});
        best =
            std::min<std::chrono::duration<double>>(best, std::chrono::steady_clock::now() - start);
    }
    std::cout << best.count() << '\n';
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
