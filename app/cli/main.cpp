#include "app/cli/commands.h"
#include "core/base/error.h"
#include "core/reports/measured_table.h"
#include "core/views/registry.h"

#include <CLI/CLI.hpp>

namespace chirpscope::cli {
namespace {

enum ExitStatus { Done = 0, InputFailed = 1, WrongUsage = 2 };

std::string placeholderFor(const Setting& setting) {
    switch (setting.kind) {
    case Setting::Kind::Integer:
        return "N";
    case Setting::Kind::Real:
        return "X";
    case Setting::Kind::Choice:
        return "NAME";
    case Setting::Kind::Band:
        return "LOW:HIGH";
    default:
        return "TEXT";
    }
}

std::string helpFor(const Setting& setting) {
    std::string help = setting.help;
    if (setting.kind != Setting::Kind::Band && setting.kind != Setting::Kind::Text) {
        help += " Takes " + acceptedValuesText(setting) +
                (setting.unit.empty() ? "." : " (" + setting.unit + ").");
    }
    return setting.fallback.empty() ? help : help + " Default: " + setting.fallback + ".";
}

/// Declares the command line, and runs the subcommand that it names.
class Program {
public:
    Program() : app_("Spectrograms and measurements of animal sounds.", "chirpscope-cli") {
        app_.set_version_flag("--version", "chirpscope-cli " CHIRPSCOPE_VERSION);
        app_.require_subcommand(0, 1);
        app_.footer("Exit status: 0 done, 1 an input failed, 2 wrong usage.");
        declareInfo();
        declareEvents();
        declareMeasure();
        declareSpectrogram();
        add("demo", "Write the synthetic demo recording, with its events in a .csv beside it",
            &demo)
            ->add_option("-o,--output", arguments_.output, "The recording")
            ->type_name("FILE.wav")
            ->required();
    }

    int run(int count, char** words) {
        try {
            app_.parse(count, words);
            if (app_.get_subcommands().empty()) {
                throw CLI::RequiredError("A subcommand");
            }
            const Command command = commands_.at(app_.get_subcommands().front());
            return command(arguments_, console_) ? Done : InputFailed;
        } catch (const CLI::ParseError& error) {
            return app_.exit(error) == 0 ? Done : WrongUsage;
        } catch (const SettingError& error) {
            console_.error(error.what());
            return WrongUsage;
        } catch (const std::bad_alloc&) {
            console_.error("There is not enough memory.");
        } catch (const std::exception& error) {
            console_.error(error.what());
        }
        return InputFailed;
    }

private:
    using Command = bool (*)(const Arguments&, Console&);

    CLI::App* add(const std::string& name, const std::string& help, Command command) {
        CLI::App* sub = app_.add_subcommand(name, help);
        commands_[sub] = command;
        sub->add_option("--threads", console_.threads, "Threads to use; by default all cores")
            ->check(CLI::Range(1, 1024).description(""))
            ->type_name("N");
        sub->add_flag("--quiet", console_.quiet, "Show no warnings and no progress");
        return sub;
    }

    void addInput(CLI::App* sub, const std::string& name, const std::string& help, int most = 1) {
        sub->add_option(name, arguments_.inputs, help)
            ->required()
            ->expected(1, most)
            ->allow_extra_args(most != 1)
            ->type_name("");
    }

    CLI::Option* addOutput(CLI::App* sub, const std::string& help) {
        return sub->add_option("-o,--output", arguments_.output, help)->type_name("FILE");
    }

    void addSpan(CLI::App* sub, const std::string& channelHelp) {
        sub->add_option("--channel", arguments_.channel, channelHelp)
            ->check(CLI::Range(1, 65535).description(""))
            ->type_name("N");
        sub->add_option("--start", arguments_.start, "Start at this second of the recording")
            ->type_name("S");
        sub->add_option("--end", arguments_.end, "End at this second of the recording")
            ->type_name("S");
    }

    void addSettings(CLI::App* sub, const SettingList& settings, const std::string& group) {
        for (const Setting* setting : settings) {
            const std::string flag = "--" + setting->key;
            if (sub->get_option_no_throw(flag) != nullptr) {
                continue; // methods may share a setting
            }
            const auto keep = [this, setting](const std::string& text) {
                arguments_.settings[setting->key] = text;
            };
            CLI::Option* option =
                setting->kind == Setting::Kind::Flag
                    ? sub->add_flag_callback(
                          flag, [keep] { keep("on"); }, setting->help)
                    : sub->add_option_function<std::string>(flag, keep, helpFor(*setting))
                          ->type_name(placeholderFor(*setting));
            option->group(group);
        }
    }

    void declareInfo() {
        CLI::App* sub = add("info", "Describe a recording, as JSON", &info);
        addInput(sub, "AUDIO", "The recording");
        addOutput(sub, "A .json file; by default standard output");
    }

    void declareEvents() {
        CLI::App* sub = add("events", "Convert a table of events", &events);
        addInput(sub, "TABLE", "A CSV, TSV or Raven table, or Audacity labels");
        addOutput(sub, "A .csv, .tsv, .selections.txt (Raven) or .labels.txt (Audacity) file; by "
                       "default CSV on standard output");
        addSpan(sub, "Put every event on this channel, from 1");
        sub->add_option("--audio", arguments_.audio,
                        "The recordings, in order: Raven tables need their lengths and bands")
            ->type_name("FILE");
    }

    void declareMeasure() {
        CLI::App* sub = add("measure", "Measure the energy distribution of events", &measure);
        addInput(sub, "AUDIO", "The recordings", -1);
        addOutput(
            sub, "A .csv, .tsv or .selections.txt (Raven) file; by default CSV on standard output");
        sub->add_option("--events", arguments_.events, "The events; by default each whole file")
            ->type_name("TABLE");
        sub->add_option("--vectors", arguments_.vectors,
                        "Also save envelopes, spectra and contours")
            ->type_name("FILE.json");
        addSpan(sub, "Measure this channel, from 1, in place of each event's own");
        addSettings(sub, MeasureOptions::declarations(),
                    "Settings (by default FFT 512, a window as long, 50% overlap)");
    }

    void declareSpectrogram() {
        CLI::App* sub =
            add("spectrogram", "Save a spectrogram as a figure or an array", &spectrogram);
        addInput(sub, "AUDIO", "The recording");
        addOutput(sub, "A .png, .svg, .pdf or .npy file")->required();
        addSpan(sub, "The channel, from 1");
        std::string methods;
        for (const ViewMethod& method : viewMethods()) {
            methods += (methods.empty() ? "One of " : ", ") + method.key;
        }
        sub->add_option("--method", arguments_.method, methods + "; by default standard")
            ->type_name("NAME");
        const auto pixels = CLI::Range(1, 32000).description("");
        sub->add_option("--width", arguments_.width,
                        "The figure's width, or the most frames in an array")
            ->check(pixels)
            ->type_name("PX");
        sub->add_option("--height", arguments_.height, "The figure's height")
            ->check(pixels)
            ->type_name("PX");
        sub->add_flag("--bare", arguments_.bare,
                      "Leave out the axes, the title and the colour bar");
        addSettings(sub, figureSettings(), "Options");
        for (const ViewMethod& method : viewMethods()) {
            addSettings(sub, method.settings, "For --method " + method.key);
        }
    }

    CLI::App app_;
    Arguments arguments_;
    Console console_;
    std::map<const CLI::App*, Command> commands_;
};

} // namespace
} // namespace chirpscope::cli

int main(int count, char** words) { // NOLINT(bugprone-exception-escape): only a wrong declaration
    return chirpscope::cli::Program().run(count, words);
}
