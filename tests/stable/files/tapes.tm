tapes 2
start copy
accept done
copy a _ -> copy b a R R
copy _ _ -> done S S
