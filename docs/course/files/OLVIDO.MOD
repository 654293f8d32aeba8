format = 1
routine = "child-mortality"
title = ["Datos inventados / Made-up data", "Hijos fallecidos omitidos / Dead children left out"]

[options]
sex = "both"
first_age = 15
last_age = 45
mortality_source = "counts"
parity_source = "counts"
family = "south"
survey_date = 1983.75

[tables.children]
age = [15, 20, 25, 30, 35, 40, 45]
children_ever_born = [795, 4023, 6376, 7257, 8312, 7416, 6994]
children_surviving = [747, 3727, 5837, 6601, 7339, 6350, 5960]
women = [3487, 2960, 2253, nan, nan, nan, nan]
parity_children = [795, 4023, 6376, nan, nan, nan, nan]
