#include "ui/table/table_model.h"

#include "ui/widgets/colours.h"

#include <QBrush>
#include <QStringView>
#include <algorithm>

namespace rtulab::ui {
namespace {

/// Sorts "Pump 2" before "pump 10".
QString naturalKey(const QString& text) {
    constexpr qsizetype kDigits = 12;
    QString key;
    key.reserve(text.size() + kDigits);
    for (qsizetype at = 0; at < text.size();) {
        qsizetype end = at;
        while (end < text.size() && text[end].isDigit())
            ++end;
        if (end == at) {
            key += text[at++].toLower();
            continue;
        }
        key.resize(key.size() + std::max<qsizetype>(kDigits - (end - at), 0), '0');
        key += QStringView(text).sliced(at, end - at);
        at = end;
    }
    return key;
}

} // namespace

int TableModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : order_ ? static_cast<int>(order_->size()) : rows_;
}

int TableModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(columns_.size());
}

QVariant TableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || section < 0 || section >= columnCount())
        return {};
    if (role == Qt::TextAlignmentRole)
        return static_cast<int>(Qt::AlignVCenter | (spec(section).alignRight ? Qt::AlignRight : Qt::AlignLeft));
    if (role == Qt::ForegroundRole)
        return QBrush(toneColour(Tone::Muted));
    return role == Qt::DisplayRole ? spec(section).title : QVariant();
}

const CellView& TableModel::viewOf(const QModelIndex& index) const {
    if (index != cachedIndex_) {
        cachedCell_ = cell(rowAt(index.row()), index.column());
        cachedIndex_ = index;
    }
    return cachedCell_;
}

QModelIndex TableModel::indexOf(int row, int column) const {
    return index(order_ ? static_cast<int>(std::ranges::find(*order_, row) - order_->begin()) : row, column);
}

QVariant TableModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    switch (role) {
    case Qt::DisplayRole:
        return viewOf(index).text;
    case Qt::EditRole:
        return viewOf(index).editText.value_or(viewOf(index).text);
    case Qt::CheckStateRole:
        return viewOf(index).checked ? QVariant(*viewOf(index).checked ? Qt::Checked : Qt::Unchecked) : QVariant();
    default:
        return {};
    }
}

Qt::ItemFlags TableModel::flags(const QModelIndex& index) const {
    // Selecting asks this of every cell, so it must not look at any. The table itself knows which can be edited.
    return index.isValid() ? Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsEditable : Qt::ItemFlags();
}

QString TableModel::searchText(int row) const {
    QString text;
    for (int column = 0; column < columnCount(); ++column)
        text += cell(row, column).text + ' ';
    return text;
}

bool TableModel::passesFilter(int row) const {
    const QString text = filter_.isEmpty() ? QString() : searchText(row);
    return std::ranges::all_of(filter_, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
}

void TableModel::arrange() {
    sortColumn_ = rows_ <= kMaxRowsSorted ? sortColumn_ : -1;
    sorted_.clear();
    cachedIndex_ = {};
    if (sortColumn_ >= 0)
        sortByColumn();
    applyFilter();
}

void TableModel::applyFilter() {
    cachedIndex_ = {};
    order_.reset();
    if (filter_.isEmpty() && sortColumn_ < 0)
        return;
    order_.emplace();
    // Rows that have come since the sorting follow the others.
    for (int place = 0; place < rows_; ++place)
        if (const int row = std::cmp_less(place, sorted_.size()) ? sorted_[static_cast<std::size_t>(place)] : place;
            passesFilter(row))
            order_->push_back(row);
}

void TableModel::sortByColumn() {
    struct Key {
        std::optional<double> number;
        QString text;
        int row;
        /// Numbers come first and empty cells last, in either direction.
        int group() const { return number ? 0 : text.isEmpty() ? 2 : 1; }
    };
    std::vector<Key> keys;
    keys.reserve(static_cast<std::size_t>(rows_));
    for (int row = 0; row < rows_; ++row) {
        const CellView view = sortCell(row, sortColumn_);
        const bool isNumber = view.number && !std::isnan(*view.number);
        keys.push_back({isNumber ? view.number : std::nullopt, isNumber ? QString() : naturalKey(view.text), row});
    }
    std::ranges::stable_sort(keys, [this](const Key& one, const Key& other) {
        if (one.group() != other.group())
            return one.group() < other.group();
        const Key& low = sortOrder_ == Qt::AscendingOrder ? one : other;
        const Key& high = sortOrder_ == Qt::AscendingOrder ? other : one;
        return low.number ? *low.number < *high.number : low.text < high.text;
    });
    std::ranges::transform(keys, std::back_inserter(sorted_), &Key::row);
}

void TableModel::sort(int column, Qt::SortOrder order) {
    replaceRows(static_cast<std::size_t>(rows_), [&] {
        sortColumn_ = column;
        sortOrder_ = order;
    });
}

void TableModel::setFilter(const QString& text) {
    beginResetModel();
    filter_ = text.split(' ', Qt::SkipEmptyParts);
    applyFilter();
    endResetModel();
}

void TableModel::setColumns(std::vector<ColumnSpec> columns) {
    replaceRows(0, [&] {
        columns_ = std::move(columns);
        sortColumn_ = -1;
    });
    emit columnsChanged();
}

void TableModel::replaceRows(std::size_t count, const std::function<void()>& replace) {
    beginResetModel();
    replace();
    rows_ = static_cast<int>(count);
    arrange();
    endResetModel();
}

void TableModel::growTo(std::size_t count) {
    std::vector<int> added;
    for (int row = rows_; order_ && std::cmp_less(row, count); ++row)
        if (passesFilter(row))
            added.push_back(row);
    const int more = order_ ? static_cast<int>(added.size()) : static_cast<int>(count) - rows_;
    if (more > 0)
        beginInsertRows({}, rowCount(), rowCount() + more - 1);
    rows_ = std::max(rows_, static_cast<int>(count));
    if (order_)
        order_->insert(order_->end(), added.begin(), added.end());
    if (more > 0)
        endInsertRows();
}

void TableModel::refreshRows(std::size_t count) {
    cachedIndex_ = {};
    if (static_cast<int>(count) < rows_)
        return replaceRows(count, [] {});
    growTo(count);
    if (rowCount() > 0)
        emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
}

void TableModel::dropFirstRows(std::size_t count, const std::function<void()>& drop) {
    if (order_ && count > 0)
        return replaceRows(static_cast<std::size_t>(rows_) - count, drop);
    if (count > 0)
        beginRemoveRows({}, 0, static_cast<int>(count) - 1);
    drop();
    rows_ -= static_cast<int>(count);
    cachedIndex_ = {};
    if (count > 0)
        endRemoveRows();
}

} // namespace rtulab::ui
