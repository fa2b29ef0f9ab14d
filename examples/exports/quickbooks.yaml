columns:
  Date: month
  Qty: volume_m3
  Amount: commodity_cost
