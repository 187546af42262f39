#pragma once

#include <QImage>
#include <QStringList>

namespace chirpscope::test {

/// A public recording, or a folder of them, as a row of sources.tsv gives it.
struct Source {
    /// What the steps call it.
    QString key;
    /// Where it lies under `../shared/data`.
    QString path;
    QString subject;
    QString credit;
    QString licence;
    QString address;
};

std::vector<Source> allSources();
/// Throws if there is none.
Source sourceNamed(const QString& key);

/// The table of the page of credits, in Markdown.
QString creditsTable();

/// Saves `picture` with `credit` in a strip under it, in few enough colours to keep the file small.
void saveCredited(const QImage& picture, const QString& credit, const QString& path);

} // namespace chirpscope::test
