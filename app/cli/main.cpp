#include "app/cli/outputs.h"
#include "app/cli/places.h"
#include "app/cli/subcommands.h"
#include "app/printing.h"
#include "core/audio/clock_rules.h"
#include "core/base/error.h"
#include "core/base/qt/output_file.h"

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

bool readsAudio(const Subcommand& command) {
    return command.inputName == "AUDIO" ||
           std::ranges::count(command.options, "--audio", &Option::flag) > 0;
}

/// Declares the command line, and runs the subcommand that it names.
class Program {
public:
    Program() : app_("Spectrograms and measurements of animal sounds.", "chirpscope-cli") {
        app_.set_version_flag("--version", "chirpscope-cli " CHIRPSCOPE_VERSION);
        app_.require_subcommand(0, 1);
        app_.allow_windows_style_options(false); // a path may begin with a slash
        app_.footer("Exit status: 0 done, 1 an input failed, 2 wrong usage.");
        for (const Subcommand& command : subcommands()) {
            declare(command);
        }
    }

    int run(int count, char** words) {
        try {
            app_.parse(count, words);
            arguments_.program = words[0];
            if (app_.get_subcommands().empty()) {
                throw CLI::RequiredError("A subcommand");
            }
            setClockRules({arguments_.text("--start-time-from"), arguments_.text("--name-time")});
            const Subcommand& command = commands_.at(app_.get_subcommands().front());
            arguments_.declared = command.options;
            arguments_.outputs = outputFilesOf(command, arguments_);
            checkOutputFiles(command, arguments_);
            readPlaces(arguments_, console_);
            return command.run(arguments_, console_) ? Done : InputFailed;
        } catch (const CLI::ParseError& error) {
            return printParseOutcome(app_, error) ? WrongUsage : Done;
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
    void declare(const Subcommand& command) {
        CLI::App* sub = app_.add_subcommand(command.name, command.help);
        commands_[sub] = command;
        if (!command.inputName.empty()) {
            sub->add_option(command.inputName, arguments_.inputs, command.inputHelp)
                ->required()
                ->expected(1, command.manyInputs ? -1 : 1)
                ->allow_extra_args(command.manyInputs)
                ->type_name("");
        }
        sub->add_option("-o,--output", arguments_.output, command.outputHelp)
            ->type_name("FILE")
            ->required(command.needsOutput);
        if (!command.channelHelp.empty()) {
            addSpan(sub, command);
        }
        if (readsAudio(command)) {
            sub->add_option("--time-expansion", arguments_.timeExpansion,
                            "How many times slower than life the recording plays; by default "
                            "what its metadata says, or 1")
                ->check(
                    CLI::Range(timeExpansionLimits.low, timeExpansionLimits.high).description(""))
                ->type_name("X");
            addOption(sub, {"--start-time-from", "SOURCE",
                            "Where a recording's start time is taken from first: " +
                                startTimeSources().join(", ").toStdString()});
            addOption(sub, {"--name-time", "PATTERN",
                            "How the start time stands in the names, such as %d-%m-%Y_%H%M%S"});
        }
        for (const Option& option : command.options) {
            addOption(sub, option);
        }
        sub->add_option("--threads", console_.threads, "Threads to use; by default all cores")
            ->check(CLI::Range(1, 1024).description(""))
            ->type_name("N");
        sub->add_flag("--quiet", console_.quiet, "Show no warnings and no progress");
        sub->add_flag("--progress", console_.forcesBar,
                      "Show progress even when not on a terminal");
        for (const SettingGroup& group : command.settings) {
            addSettings(sub, group.settings, group.heading);
        }
    }

    void addOption(CLI::App* sub, const Option& option) {
        const auto keep = [this, flag = option.flag](const std::vector<std::string>& values) {
            arguments_.options[flag] = values;
        };
        if (option.placeholder.empty()) {
            sub->add_flag_callback(option.flag, [keep] { keep({"on"}); }, option.help);
            return;
        }
        CLI::Option* added =
            option.repeats
                ? sub->add_option_function<std::vector<std::string>>(option.flag, keep, option.help)
                : sub->add_option_function<std::string>(
                      option.flag, [keep](const std::string& value) { keep({value}); },
                      option.help);
        added->type_name(option.placeholder);
        if (option.limits) {
            added->check(CLI::Range(static_cast<int>(option.limits->low),
                                    static_cast<int>(option.limits->high))
                             .description(""));
        }
    }

    void addSpan(CLI::App* sub, const Subcommand& command) {
        const auto keep = [this](const std::string& text) {
            arguments_.allChannels = text == "all";
            arguments_.channel = text == "all" ? std::nullopt : std::optional(std::stoi(text));
        };
        const CLI::Validator number = CLI::Range(1, 65535);
        sub->add_option_function<std::string>("--channel", keep, command.channelHelp)
            ->check([number, takesAll = command.takesAllChannels](const std::string& text) {
                return takesAll && text == "all" ? std::string() : number(text);
            })
            ->type_name(command.takesAllChannels ? "N|all" : "N");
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

    CLI::App app_;
    Arguments arguments_;
    Console console_;
    std::map<const CLI::App*, Subcommand> commands_;
};

} // namespace
} // namespace chirpscope::cli

int main(int count, char** words) { // NOLINT(bugprone-exception-escape): only a wrong declaration
    chirpscope::surviveFileSizeLimit();
    return chirpscope::cli::Program().run(count, words);
}
