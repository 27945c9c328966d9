return (require "vagary.distance.agreement")
