ab aa ab aa b
ab ab aab ab b
b aa
