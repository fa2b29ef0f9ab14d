columns:
  Date: month
  Quantity: volume_m3
