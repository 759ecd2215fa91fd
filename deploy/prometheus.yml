scrape_configs:
  - job_name: virgule
    scrape_interval: 15s
    dns_sd_configs:
      - names: [virgule]
        type: A
        port: 8000
