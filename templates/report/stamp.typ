// The visible part of a digital signature.
#set document(date: datetime(year: 1970, month: 1, day: 1))

#let stamp(width, height, name, line, remark) = page(width: width, height: height, margin: 3pt, fill: none, {
  set text(font: "Noto Sans", size: 8pt, fill: rgb("#16324f"))
  align(horizon, stack(spacing: 6pt, text(size: 11pt, strong(name)), line, strong(remark)))
})
