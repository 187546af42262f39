#include "core/batch/part_file.h"

#include "core/base/qt/files.h"

#include <QBuffer>
#include <QDataStream>

namespace chirpscope::batch {

namespace {

constexpr QByteArrayView formatLine = "Chirpscope batch results 1\n";

} // namespace

PartFile::PartFile(const QString& path, Mode mode) : path_(path) {
    QFile* file = nullptr;
    if (path.isEmpty()) {
        device_ = std::make_unique<QBuffer>();
    } else {
        device_ = std::make_unique<QFile>(path);
        file = static_cast<QFile*>(device_.get());
    }
    if (mode == Mode::Read && file != nullptr) {
        openForReading(*file);
    } else if (!device_->open(QIODevice::ReadWrite | QIODevice::Unbuffered)) {
        throw fileError(path, "cannot be written: " + device_->errorString() + ".");
    }
    const QByteArray start = device_->read(formatLine.size());
    if (start.isEmpty() && mode == Mode::Append) {
        device_->write(formatLine.data(), formatLine.size());
    } else if (start != formatLine) {
        throw fileError(path, "these are not batch results that this version of Chirpscope reads.");
    }
    while (!device_->atEnd()) {
        const qint64 place = device_->pos();
        if (const auto record = nextRecord()) {
            places_[record->number] = {place, record->stamp};
        } else if (mode == Mode::Read || file == nullptr || !file->resize(place)) {
            throw fileError(path, "the file is damaged or cut short.");
        } else {
            break;
        }
    }
}

std::optional<PartFile::Record> PartFile::nextRecord() const {
    QDataStream stream(device_.get());
    Record record;
    quint16 checksum = 0;
    stream >> record.number >> record.stamp >> record.bytes >> checksum;
    const bool isWhole = stream.status() == QDataStream::Ok && !record.stamp.isEmpty() &&
                         checksum == qChecksum(record.bytes);
    return isWhole ? std::optional(record) : std::nullopt;
}

QByteArray PartFile::stampOf(qint64 number) const {
    const std::scoped_lock lock(mutex_);
    const auto found = places_.find(number);
    return found == places_.end() ? QByteArray() : found->second.second;
}

QByteArray PartFile::read(qint64 number) const {
    const std::scoped_lock lock(mutex_);
    const auto found = places_.find(number);
    if (found != places_.end() && device_->seek(found->second.first)) {
        QDataStream stream(device_.get());
        Record record; // its checksum held when the file was opened
        stream >> record.number >> record.stamp >> record.bytes;
        if (stream.status() == QDataStream::Ok) {
            return record.bytes;
        }
    }
    throw fileError(path_, "the file is damaged or cut short.");
}

void PartFile::append(qint64 number, const QByteArray& stamp, const QByteArray& bytes) {
    QByteArray record;
    QDataStream(&record, QIODevice::WriteOnly) << number << stamp << bytes << qChecksum(bytes);
    const std::scoped_lock lock(mutex_);
    const qint64 place = device_->size();
    if (!device_->seek(place) || device_->write(record) != record.size()) {
        throw fileError(path_, "cannot be written: " + device_->errorString() + ".");
    }
    places_[number] = {place, stamp};
}

} // namespace chirpscope::batch
