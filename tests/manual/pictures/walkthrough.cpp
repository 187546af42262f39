#include "tests/manual/pictures/walkthrough.h"

#include "tests/manual/manual_text.h"
#include "tests/manual/pictures/controls.h"
#include "tests/manual/pictures/sources.h"
#include "tests/support/shared_data.h"

#include <QAction>
#include <QApplication>
#include <QDir>
#include <QLineEdit>
#include <QPointer>
#include <QProcess>

namespace chirpscope::test {
namespace {

/// The time in seconds and the frequency in hertz that stand at `first` among the words.
Driver::Spot spotIn(const QStringList& words, int first) {
    return {words.value(first).toDouble(), words.value(first + 1).toDouble()};
}

} // namespace

Walkthrough::Walkthrough(const QString& name, Output output)
    : name_(name), output_(output), page_(manualText(name + ".md")),
      lines_(QString::fromUtf8(contentsOf(STEPS_DIR "/" + name + ".steps")).split('\n')) {
    const auto method = [this](auto member) { return std::bind_front(member, this); };
    verbs_ = {
        // fetch KEY NAME: copies a row of sources.tsv into the working folder, under that name.
        {"fetch", method(&Walkthrough::fetch)},
        // drop NAME: drops that file or folder on the window.
        {"drop", [this](const Words& words) { user_.drop({user_.scratch.path(words.value(0))}); }},
        // click NAME: a button, a switch, a tab or a cell.
        {"click", [this](const Words& words) { clickOn(front(), namedOnPage(words.value(0))); }},
        // choose ITEM [NTH]: an item of a list of choices.
        {"choose",
         [this](const Words& words) {
             chooseItem(front(), namedOnPage(words.value(0)), words.value(1).toInt());
         }},
        // menu NAME...: a command in a menu.
        {"menu",
         [this](const Words& words) {
             namedOnPage(words.back());
             menuItem(front(), words).trigger();
         }},
        // enter FIELD TEXT: replaces the text of the field of that name.
        {"enter", method(&Walkthrough::enter)},
        // key KEY...: presses each in turn, such as Ctrl+E.
        {"key", method(&Walkthrough::pressKeys)},
        {"type", [this](const Words& words) { user_.type(words.value(0)); }},
        // file NAME: answers the file dialog that is open.
        {"file", method(&Walkthrough::chooseFile)},
        // zoom S HZ S HZ: shows the region between these corners, as the wheel would.
        {"zoom",
         [this](const Words& words) {
             const auto [begin, low] = spotIn(words, 0);
             const auto [end, high] = spotIn(words, 2);
             user_.workspace().view.set({{begin, end}, {low, high}});
         }},
        // drag CANVAS S HZ S HZ, and point CANVAS S HZ: on `main`, or on the view `1`, `2` or `3`.
        {"drag",
         [this](const Words& words) {
             user_.drag(canvasNamed(words.value(0)), spotIn(words, 1), spotIn(words, 3));
         }},
        {"point",
         [this](const Words& words) {
             user_.click(canvasNamed(words.value(0)), spotIn(words, 1));
         }},
        // cli WORD...: runs chirpscope-cli in the working folder.
        {"cli", method(&Walkthrough::runCommandLine)},
        // judge: accepts or rejects each candidate in turn, as the published labels say.
        {"judge", [this](const Words&) { judge(); }},
        // expect TEXT: stops unless the window shows that text, and the page quotes it.
        {"expect", method(&Walkthrough::expect)},
        // picture NAME [X Y WIDTH HEIGHT]: saves the window, or that part, as docs/images/NAME.png.
        {"picture", method(&Walkthrough::savePicture)},
        // table HEADING FIRST LAST COLUMN...: copies those rows to that heading of the page.
        {"table", method(&Walkthrough::copyTable)},
    };
}

void Walkthrough::follow() {
    QDir::setCurrent(user_.scratch.path(""));
    while (next_ < lines_.size() && failure_.isEmpty()) {
        takeNextStep();
    }
    QDir::setCurrent(QDir::tempPath());
    if (!failure_.isEmpty()) {
        throw std::runtime_error(failure_.toStdString());
    }
    if (output_ == Output::Write) {
        writeManualText(name_ + ".md", page_);
    }
}

void Walkthrough::takeNextStep() {
    const qsizetype number = ++next_;
    Words words = QProcess::splitCommand(lines_[number - 1]);
    if (words.empty() || words.front().startsWith('#')) {
        return;
    }
    // A step that opens a dialog may not return until that closes, so the next are taken from here.
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [this, before = &front()] {
        const QPointer<QWidget> dialog = QApplication::activeModalWidget();
        while (dialog != nullptr && dialog != before && dialog->isVisible()) {
            next_ < lines_.size() && failure_.isEmpty() ? takeNextStep() : void(dialog->close());
        }
    });
    watch.start(50);
    try {
        const auto verb = verbs_.find(words.takeFirst());
        if (verb == verbs_.end()) {
            throw std::runtime_error("There is no such verb.");
        }
        verb->second(words);
        // Some work starts only after a pause, so that it does not run at each key.
        constexpr int longestPauseMs = 350;
        user_.settle();
        QTest::qWait(longestPauseMs);
        user_.settle();
    } catch (const std::exception& error) {
        const QString picture = QDir::temp().filePath("chirpscope-" + name_ + "-stopped.png");
        front().grab().save(picture);
        failure_ =
            QString("%1.steps, line %2: %3\n%4\nThe window is pictured in %5.")
                .arg(name_, QString::number(number), lines_[number - 1], error.what(), picture);
    }
}

QWidget& Walkthrough::front() {
    QWidget* dialog = QApplication::activeModalWidget();
    return dialog != nullptr ? *dialog : user_.window();
}

ui::Canvas& Walkthrough::canvasNamed(const QString& name) {
    if (name == "main") {
        return user_.main();
    }
    return user_.pane(name.toUInt() - 1).canvas();
}

QString Walkthrough::namedOnPage(const QString& name) const {
    if (!page_.simplified().contains(name)) {
        throw std::runtime_error("The page does not say \"" + name.toStdString() + "\".");
    }
    return name;
}

void Walkthrough::fetch(const Words& words) {
    const Source source = sourceNamed(words.value(0));
    const QFileInfo original(sharedFile(source.path));
    const QString copy = user_.scratch.path(words.value(1));
    if (original.isDir()) {
        labelFolder_ = original.filePath();
        QDir().mkpath(copy);
        for (const QFileInfo& file : QDir(labelFolder_).entryInfoList({"*.flac"})) {
            QFile::copy(file.filePath(), copy + "/" + file.fileName());
        }
    } else if (!QFile::copy(original.filePath(), copy)) {
        throw std::runtime_error(original.filePath().toStdString() + " cannot be copied.");
    }
    credit_ = QString("%1. %2. %3").arg(source.subject, source.credit, source.licence);
}

void Walkthrough::pressKeys(const Words& words) {
    for (const QString& word : words) {
        const QKeyCombination key = QKeySequence(word)[0];
        user_.press(key.key(), key.keyboardModifiers());
    }
}

void Walkthrough::enter(const Words& words) {
    auto* field = fieldNamed(front(), namedOnPage(words.value(0))).findChild<QLineEdit*>();
    if (field == nullptr) {
        throw std::runtime_error("That field takes no text.");
    }
    field->selectAll();
    field->insert(words.value(1));
    QKeyEvent enter(QEvent::KeyPress, Qt::Key_Return, {});
    QApplication::sendEvent(field, &enter);
}

void Walkthrough::chooseFile(const Words& words) {
    auto* field = front().findChild<QLineEdit*>("fileNameEdit");
    if (field == nullptr) {
        throw std::runtime_error("No file dialog is open.");
    }
    field->setText(user_.scratch.path(words.value(0)));
    qobject_cast<QDialog*>(&front())->accept();
}

void Walkthrough::runCommandLine(const Words& words) {
    namedOnPage(words.join(' '));
    const Outcome outcome = runCli(words);
    if (outcome.status != 0) {
        throw std::runtime_error(outcome.errors.toStdString());
    }
}

void Walkthrough::judge() {
    constexpr double leastOverlap = 0.3; // of the joint time, as when two people's events pair
    const ui::EventList& events = user_.events();
    while (events.currentRow() >= 0 && events.at(events.currentRow()).isCandidate()) {
        const auto ref = events.refAt(events.currentRow());
        const Interval time = ref.event.time;
        const QString stem = QFileInfo(events.nameOf(ref.recording)).completeBaseName();
        const bool isRight = std::ranges::any_of(
            rowsOf(contentsOf(labelFolder_ + "/" + stem + ".events.csv")), [&](const auto& row) {
                const Interval call{row["begin_s"].toDouble(), row["end_s"].toDouble()};
                const double shared = std::min(call.high, time.high) - std::max(call.low, time.low);
                return shared >= leastOverlap * (call.size() + time.size() - shared);
            });
        user_.press(isRight ? Qt::Key_A : Qt::Key_R);
    }
}

void Walkthrough::expect(const Words& words) {
    const QString shown = shownText(front());
    if (!shown.contains(words.value(0))) {
        throw std::runtime_error("The window shows only this:\n" + shown.toStdString());
    }
    namedOnPage(words.value(0));
}

void Walkthrough::savePicture(const Words& words) {
    user_.workspace().cursor.set(std::nullopt); // as if the mouse had left
    const auto number = [&](int place) { return words.value(place).toInt(); };
    const QImage picture =
        user_.window().grab().toImage().copy(QRect(number(1), number(2), number(3), number(4)));
    if (output_ == Output::Write) {
        saveCredited(picture, credit_, manualPath("images/" + words.value(0) + ".png"));
    }
}

void Walkthrough::copyTable(const Words& words) {
    const QList<QStringList> rows = shownTable(front(), words.mid(3));
    const int first = words.value(1).toInt();
    const int count = words.value(2).toInt() - first + 1;
    page_ = withTable(page_, words.value(0), markdownTable(rows.first(1) + rows.mid(first, count)));
}

} // namespace chirpscope::test
