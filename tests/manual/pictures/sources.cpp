#include "tests/manual/pictures/sources.h"

#include "tests/manual/manual_text.h"
#include "tests/support/files.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QProcess>

namespace chirpscope::test {

std::vector<Source> allSources() {
    std::vector<Source> sources;
    for (const auto& row : rowsOf(contentsOf(STEPS_DIR "/sources.tsv"), '\t')) {
        sources.push_back({row["key"], row["path"], row["subject"], row["credit"], row["licence"],
                           row["address"]});
    }
    return sources;
}

Source sourceNamed(const QString& key) {
    const std::vector<Source> sources = allSources();
    const auto found = std::ranges::find(sources, key, &Source::key);
    if (found == sources.end()) {
        throw std::runtime_error("sources.tsv has no row for " + key.toStdString() + ".");
    }
    return *found;
}

QString creditsTable() {
    QList<QStringList> rows{{"Sound", "Credit", "Licence"}};
    for (const Source& source : allSources()) {
        rows.push_back({QString("[%1](%2)").arg(source.subject, source.address), source.credit,
                        source.licence});
    }
    return markdownTable(rows);
}

void saveCredited(const QImage& picture, const QString& credit, const QString& path) {
    constexpr int strip = 22;
    QImage credited(picture.size() + QSize(0, strip), QImage::Format_RGB32);
    credited.fill(QApplication::palette().base().color());
    QPainter painter(&credited);
    painter.drawImage(0, 0, picture);
    painter.setPen(QApplication::palette().placeholderText().color());
    painter.drawText(QRect(8, picture.height(), picture.width() - 16, strip),
                     Qt::AlignRight | Qt::AlignVCenter, credit);
    painter.end();

    const Scratch scratch;
    const QString full = scratch.path("full.png");
    if (!credited.save(full) ||
        QProcess::execute("pngquant", {"96", "--speed", "1", "--nofs", "--strip", "--force",
                                       "--output", path, full}) != 0) {
        throw std::runtime_error("pngquant did not write " + path.toStdString() +
                                 ". Check that it is installed.");
    }
}

} // namespace chirpscope::test
