#pragma once

#include "tests/ui/driver.h"

namespace chirpscope::test {

/// Follows one page of the manual in a fresh window, and makes that page's pictures and tables.
///
/// The steps of docs/NAME.md are in NAME.steps, one a line. A line is a verb and its words, with
/// double quotes around a word that has spaces; the verbs are listed in the constructor. A line
/// that begins with # is a comment. A control that a step names must be named on the page too.
class Walkthrough {
public:
    enum class Output { Write, Discard };

    Walkthrough(const QString& name, Output output);

    /// Throws at the first step that cannot be done, and names it.
    void follow();

private:
    using Words = QStringList;

    void takeNextStep();
    /// The window, or the dialog that is open over it.
    QWidget& front();
    ui::Canvas& canvasNamed(const QString& name);
    /// Returns `name`, or throws if the page does not have those words.
    QString namedOnPage(const QString& name) const;

    void fetch(const Words& words);
    void pressKeys(const Words& words);
    void enter(const Words& words);
    void chooseFile(const Words& words);
    void runCommandLine(const Words& words);
    void judge();
    void expect(const Words& words);
    void savePicture(const Words& words);
    void copyTable(const Words& words);

    Driver user_;
    QString name_;
    Output output_;
    QString page_;
    QStringList lines_;
    qsizetype next_ = 0;
    std::map<QString, std::function<void(const Words&)>> verbs_;
    QString credit_ = "Chirpscope's synthetic demo";
    /// Where the published labels of the fetched recordings lie.
    QString labelFolder_;
    /// Kept here because an exception must not pass through a dialog's event loop.
    QString failure_;
};

} // namespace chirpscope::test
