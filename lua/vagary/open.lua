return (require "vagary.experiment.open")
