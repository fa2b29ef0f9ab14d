columns:
  Year/period: month (fiscal)
  Amount in doc. curr.: commodity_cost
