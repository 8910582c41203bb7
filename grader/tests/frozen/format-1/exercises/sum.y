%token n
%left '+'
%%
e : e '+' e { $$ = $1 + $3; } | n ;
