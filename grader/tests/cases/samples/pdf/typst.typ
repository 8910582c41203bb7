// typst compile typst.typ
#set page(paper: "a5", numbering: "1 / 1", header: [Compilers #h(1fr) s001])
#set heading(numbering: "1.")
= first
$"FIRST"(E) = {(, "id"}$ \
$"FIRST"(E') = {+, epsilon}$ \
$"FIRST"(T) = {(, "id"}$
= table
#table(columns: 6, stroke: none, align: center,
  [], [id], $+$, $($, $)$, [\$],
  $E$, $E -> T E'$, [], $E -> T E'$, [], [],
  $E'$, [], $E' -> + T E'$, [], $E' -> epsilon$, $E' -> epsilon$,
  $T$, $T -> "id"$, [], $T -> (E)$, [], [])
#v(85mm)
= trace
#table(columns: 3, stroke: none, align: (right, right, left),
  [Stack], [Input], [Action],
  [$E$ \$], [id \$], $E -> T E'$,
  [$T E'$ \$], [id \$], $T -> "id"$,
  [id $E'$ \$], [id \$], [match id],
  [$E'$ \$], [\$], $E' -> epsilon$,
  [\$], [\$], [accept])
