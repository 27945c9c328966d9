return (require "vagary.distance.variety")
