format = 1
routine = "child-mortality"
title = ["Ejemplo del manual de 1986", "Honduras, 1983, ambos sexos"]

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
children_ever_born = [811, 4122, 6556, 7475, 8636, 7771, 7338]
children_surviving = [747, 3727, 5837, 6601, 7339, 6350, 5960]
women = [3487, 2960, 2253, nan, nan, nan, nan]
parity_children = [811, 4121, 6556, nan, nan, nan, nan]
