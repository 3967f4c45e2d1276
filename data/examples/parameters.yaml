# Invented parameters, for: hfmodels run inspection/table_2 -f parameters.yaml
shape: 2.6
restoration_cost: 1500
max_mfdt: 0.03
intervals: [250, 400, 500, 750, 1000]
