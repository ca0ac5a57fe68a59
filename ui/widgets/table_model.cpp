#include "ui/widgets/table_model.h"

#include "ui/widgets/controls.h"

namespace rtulab::ui {

int TableModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(headers_.size());
}

QVariant TableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? headers_.value(section) : QVariant();
}

bool TableModel::setHeaderData(int section, Qt::Orientation orientation, const QVariant& value, int /*role*/) {
    headers_[section] = value.toString();
    emit headerDataChanged(orientation, section, section);
    return true;
}

const CellView& TableModel::cached(const QModelIndex& index) const {
    if (index != cachedIndex_) {
        cachedCell_ = cell(index.row(), index.column());
        cachedIndex_ = index;
    }
    return cachedCell_;
}

QVariant TableModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const CellView& view = cached(index);
    switch (role) {
    case Qt::DisplayRole:
        return view.text;
    case Qt::EditRole:
        return view.editText.value_or(view.text);
    case Qt::ToolTipRole:
        return plainTip(view.tip);
    case Qt::ForegroundRole:
        return view.tone == Tone::Plain ? QVariant() : QBrush(toneColour(view.tone));
    case Qt::BackgroundRole:
        return view.lit ? QBrush(tint(toneColour(Tone::Warning))) : QVariant();
    case Qt::FontRole: {
        static const QFont fixed = fixedFont();
        QFont font = view.fixedWidth ? fixed : QFont();
        font.setBold(view.lit);
        return font;
    }
    case Qt::CheckStateRole:
        return view.checked ? QVariant(*view.checked ? Qt::Checked : Qt::Unchecked) : QVariant();
    default:
        return {};
    }
}

Qt::ItemFlags TableModel::flags(const QModelIndex& index) const {
    if (!index.isValid())
        return {};
    const CellView& view = cached(index);
    return (Qt::ItemIsEnabled | Qt::ItemIsSelectable)
        .setFlag(Qt::ItemIsEditable, view.editText.has_value())
        .setFlag(Qt::ItemIsUserCheckable, view.checked.has_value());
}

bool TableModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!index.isValid() || (role != Qt::EditRole && role != Qt::CheckStateRole))
        return false;
    if (role == Qt::EditRole)
        edit(index.row(), index.column(), value.toString());
    else
        check(index.row(), index.column(), value.toInt() == Qt::Checked);
    refreshRows(static_cast<std::size_t>(rows_));
    return true;
}

void TableModel::replaceRows(std::size_t count, const std::function<void()>& replace) {
    beginResetModel();
    replace();
    rows_ = static_cast<int>(count);
    cachedIndex_ = {};
    endResetModel();
}

void TableModel::growTo(std::size_t count) {
    if (static_cast<int>(count) <= rows_)
        return;
    beginInsertRows({}, rows_, static_cast<int>(count) - 1);
    rows_ = static_cast<int>(count);
    endInsertRows();
}

void TableModel::refreshRows(std::size_t count) {
    cachedIndex_ = {};
    if (static_cast<int>(count) < rows_)
        return replaceRows(count, [] {});
    growTo(count);
    if (rows_ > 0)
        emit dataChanged(index(0, 0), index(rows_ - 1, columnCount() - 1));
}

void TableModel::dropFirstRows(std::size_t count, const std::function<void()>& drop) {
    if (count > 0)
        beginRemoveRows({}, 0, static_cast<int>(count) - 1);
    drop();
    rows_ -= static_cast<int>(count);
    cachedIndex_ = {};
    if (count > 0)
        endRemoveRows();
}

} // namespace rtulab::ui
